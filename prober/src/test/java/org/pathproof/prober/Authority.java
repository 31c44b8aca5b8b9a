package org.pathproof.prober;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.pathproof.model.IpAddress;
import org.pathproof.net.Pem;

/** A lab CA in a folder. */
record Authority(Path cert, Path key) {
  record Pair(Path cert, Path key) {}

  static Authority create(Path folder, String name) throws IOException {
    Authority ca = new Authority(folder.resolve(name + ".pem"), folder.resolve(name + ".key"));
    LabCertificates.createCa(name, Duration.ofDays(2), ca.cert, ca.key);
    return ca;
  }

  Pair issue(String... addresses) throws IOException {
    return issue(Duration.ofDays(1), addresses);
  }

  Pair issue(Duration validity, String... addresses) throws IOException {
    Path folder = Files.createTempDirectory(cert.getParent(), "server");
    Pair pair = new Pair(folder.resolve("cert.pem"), folder.resolve("key.pem"));
    List<IpAddress> names = Stream.of(addresses).map(IpAddress::parse).toList();
    LabCertificates.issue(cert, key, names, validity, pair.cert, pair.key);
    return pair;
  }

  /** The JDK's own TLS, as an independent peer that trusts this CA and shows this pair. */
  SSLContext jdkContext(Pair pair) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setCertificateEntry("ca", Pem.certificates(cert).get(0));
    Certificate[] chain = Pem.certificates(pair.cert).toArray(Certificate[]::new);
    store.setKeyEntry("server", Pem.privateKey(pair.key), new char[0], chain);
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, new char[0]);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }
}
