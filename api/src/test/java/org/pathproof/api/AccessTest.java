package org.pathproof.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessTest {
  @TempDir Path folder;

  @Test
  void beyondLoopbackEvenReadingNeedsTheToken() throws IOException {
    ApiToken token = ApiToken.in(folder);
    Access access = new Access(token, false);
    HttpRequest request =
        new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/api/v1/status");
    request.headers().set("Host", "127.0.0.1:9323");
    assertThatThrownBy(() -> access.check(request))
        .isInstanceOfSatisfying(ApiException.class, e -> assertThat(e.status).isEqualTo(401));
    request.headers().set("Host", "agent.example").set("Authorization", token.header());
    assertThatCode(() -> access.check(request)).doesNotThrowAnyException();
  }

  @Test
  void theTokenIsPrivateAndOutlivesARestart() throws IOException {
    Path state = folder.resolve("new/state");
    ApiToken token = ApiToken.in(state);
    assertThat(token.header())
        .matches("Bearer ppt1_[0-9a-f]{64}")
        .isEqualTo(ApiToken.in(state).header())
        .isNotEqualTo(ApiToken.in(folder).header());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(token.file())))
        .isEqualTo("rw-------");
  }

  @Test
  void anEmptyTokenFileIsNoToken() throws IOException {
    Files.writeString(folder.resolve(ApiToken.FILE_NAME), "\n");
    assertThatThrownBy(() -> ApiToken.in(folder))
        .hasMessageContaining("does not hold a pathproof token");
  }

  @Test
  void theTokenForReadingIsPrivateAndFollowsTheOther() throws IOException {
    ApiToken first = ApiToken.in(folder).forReading();
    first.store();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(first.file())))
        .isEqualTo("rw-------");
    Files.setPosixFilePermissions(first.file(), PosixFilePermissions.fromString("rw-r-----"));
    ApiToken.in(folder).forReading().store();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(first.file())))
        .as("what the operator has granted stays")
        .isEqualTo("rw-r-----");
    Files.delete(folder.resolve(ApiToken.FILE_NAME));
    ApiToken.in(folder).forReading().store();
    assertThat(ApiToken.read(first.file()).header())
        .startsWith("Bearer ppr1_")
        .isNotEqualTo(first.header());
  }
}
