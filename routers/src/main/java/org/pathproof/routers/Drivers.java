package org.pathproof.routers;

import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.model.IpAddress;
import org.pathproof.routers.bird.Bird;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;
import org.pathproof.routers.frr.Frr;

/** The kinds of router that have a driver. */
public final class Drivers {
  public static final List<RouterDriver> ALL = List.of(Frr.DRIVER, Bird.DRIVER);

  private Drivers() {}

  /** What a router's description in BMP says of it, whatever kind it is configured as. */
  public static Optional<RouterDriver.Reported> recognize(String description) {
    return ALL.stream().flatMap(driver -> driver.recognize(description).stream()).findFirst();
  }

  /** Reads a router's set-up from its configuration file. */
  public static RouterSetup readFile(Path file) {
    String text = RouterSetup.textOf(file);
    return ALL.stream()
        .flatMap(driver -> driver.readFile(file, text).stream())
        .findFirst()
        .orElseThrow(
            () ->
                new ConfigException(
                    file
                        + ": this has neither "
                        + list(
                            ALL,
                            driver -> driver.title() + "'s '" + driver.terms().keyword() + "'",
                            " nor ")
                        + "; name "
                        + list(ALL, driver -> driver.terms().file(), " or ")));
  }

  /** Asks the router of this host. Without a driver, whichever one runs. */
  public static RouterSetup readRunning(@Nullable RouterDriver driver) throws IOException {
    return (driver != null ? driver : running()).readRunning(hostAddresses());
  }

  private static RouterDriver running() throws IOException {
    List<RouterDriver> running = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (RouterDriver driver : ALL) {
      try {
        var unused = driver.runningVersion();
        running.add(driver);
      } catch (IOException e) {
        failures.add(String.valueOf(e.getMessage()));
      }
    }
    if (running.size() > 1) {
      throw new ConfigException(
          "both "
              + list(running, RouterDriver::title, " and ")
              + " run here; choose one with --kind");
    }
    if (running.isEmpty()) {
      throw new IOException(
          "no router answers ("
              + String.join("; ", failures)
              + "); run this as root, or name its configuration file with --from");
    }
    return running.get(0);
  }

  private static String list(
      List<RouterDriver> drivers, Function<RouterDriver, String> text, String conjunction) {
    return drivers.stream().map(text).collect(Collectors.joining(conjunction));
  }

  private static List<IpAddress> hostAddresses() throws IOException {
    return NetworkInterface.networkInterfaces()
        .sorted(Comparator.comparing(link -> !link.getName().equals("lo")))
        .flatMap(NetworkInterface::inetAddresses)
        .map(IpAddress::of)
        .filter(IpAddress::isOrdinaryUnicast)
        .toList();
  }
}
