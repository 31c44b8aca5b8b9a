package org.pathproof.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.config.Values;
import org.pathproof.model.Aspa;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.ca.Keys;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.Statement;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(name = "issue", description = "Sign an RPV, ROA, ASPA or router certificate.")
final class RpvIssueCommand extends RpvCommand.Action {
  enum Type {
    RPV,
    ROA,
    ASPA,
    ROUTER
  }

  /** As in the configuration, and also AS 0, which ROAs and ASPAs use for "none". */
  static final class AsNumber implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      try {
        return text.matches("(?i)(AS)?0") ? 0 : Values.asn(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  @Mixin RpvCommand.Folder folder;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description = "rpv (the default), roa, aspa or router.")
  Type type = Type.RPV;

  @Option(
      names = "--prefix",
      split = ",",
      arity = "1..*",
      paramLabel = "PREFIX[-MAX]",
      description = "For rpv and roa: a prefix, with its maximum length. May be repeated.")
  List<String> prefixes;

  @Option(
      names = "--validator",
      paramLabel = "ADDRESS",
      description = "For rpv: the validation server.")
  IpAddress validator;

  @Option(
      names = "--asn",
      converter = AsNumber.class,
      paramLabel = "N",
      description = "The origin of a roa, the customer of an aspa, or the AS of a router.")
  long asn;

  @Option(
      names = "--provider",
      converter = AsNumber.class,
      split = ",",
      paramLabel = "N",
      description = "For aspa: a provider, or 0 for none. May be repeated.")
  List<Long> providers;

  @Option(
      names = "--router-key",
      paramLabel = "FILE",
      description = "For router: its P-256 public key in PEM (default: make a key).")
  @Nullable Path routerKey;

  @Option(
      names = "--days",
      paramLabel = "N",
      defaultValue = "365",
      description = "How long it is valid (default: ${DEFAULT-VALUE}).")
  int days;

  @Override
  int run(PrintWriter out) throws IOException {
    checkOptions();
    Duration validity = RpvCommand.days(days);
    Instant now = Instant.now();
    try (CertificateAuthority ca = CertificateAuthority.open(folder.dir)) {
      String name =
          switch (type) {
            case RPV -> ca.issueRpv(new RpvContent(validator, ranges()), now, validity);
            case ROA -> ca.issueRoa(asn, ranges(), now, validity);
            case ASPA -> ca.issueAspa(new Aspa(asn, providers), now, validity);
            case ROUTER ->
                ca.issueRouter(
                    asn, routerKey == null ? null : Keys.readRouterKey(routerKey), now, validity);
          };
      Map<String, Statement> objects = CaObjects.of(ca);
      Statement issued = requireNonNull(objects.get(name));
      out.printf(
          "Issued %s. It takes effect after 'pathproof rpv publish', and lasts until %s.%n",
          name, issued.cert().notAfter());
      CaObjects.ineffective(issued, objects, now).forEach(this::warn);
      if (type == Type.ROUTER && routerKey == null) {
        out.printf("The router's private key is %s.%n", folder.dir.resolve(name + ".key"));
      }
    }
    return 0;
  }

  private List<PrefixRange> ranges() {
    return prefixes.stream().map(PrefixRange::parse).toList();
  }

  private void checkOptions() {
    List<String> needed =
        switch (type) {
          case RPV -> List.of("--prefix", "--validator");
          case ROA -> List.of("--prefix", "--asn");
          case ASPA -> List.of("--asn", "--provider");
          case ROUTER -> routerKey == null ? List.of("--asn") : List.of("--asn", "--router-key");
        };
    for (String option :
        List.of("--prefix", "--validator", "--asn", "--provider", "--router-key")) {
      boolean given = spec.commandLine().getParseResult().hasMatchedOption(option);
      if (given != needed.contains(option)) {
        throw new ConfigException(
            "--type "
                + type.name().toLowerCase(Locale.ROOT)
                + (given ? " takes no " : " needs ")
                + option);
      }
    }
  }
}
