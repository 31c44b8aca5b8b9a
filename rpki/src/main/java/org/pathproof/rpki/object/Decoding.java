package org.pathproof.rpki.object;

import java.util.List;
import java.util.concurrent.Callable;
import net.ripe.rpki.commons.validation.ValidationCheck;
import net.ripe.rpki.commons.validation.ValidationResult;
import org.pathproof.model.Text;

/** Turns the libraries' many ways to fail into one. */
final class Decoding {
  static {
    Resources.loadLibrary();
  }

  private Decoding() {}

  static <T> T guarded(Callable<T> decoder) throws BadObjectException {
    try {
      return decoder.call();
    } catch (BadObjectException e) {
      throw e;
    } catch (Exception | StackOverflowError e) {
      throw new BadObjectException("damaged: " + Text.quoted(String.valueOf(e.getMessage())));
    }
  }

  static ValidationResult newResult() {
    return ValidationResult.withLocation("object").withoutStoringPassingChecks();
  }

  static void requireSuccess(ValidationResult result, String... tolerated)
      throws BadObjectException {
    for (ValidationCheck failure : result.getFailuresForAllLocations()) {
      if (!List.of(tolerated).contains(failure.getKey())) {
        String details = String.join(", ", failure.getParams());
        throw new BadObjectException(
            "damaged or malformed: fails the check "
                + failure.getKey()
                + (details.isEmpty() ? "" : " with " + Text.quoted(details)));
      }
    }
  }
}
