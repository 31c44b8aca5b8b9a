package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;

/** The page in a real browser. The steps share one, since starting it is most of the cost. */
class PageTest extends BusyFixture {
  private Browser browser;

  private void open(String view) {
    browser.call("Page.navigate", Map.of("url", "http://" + api + "/#/" + view));
  }

  private String text(String selector) {
    return browser
        .run(
            "[...document.querySelectorAll('%s')].map(each => each.innerText ?? each.textContent).join('|')"
                .formatted(selector))
        .replaceAll("\\s+", " ");
  }

  private void expect(String selector, String... parts) {
    eventually(() -> assertThat(text(selector)).contains(parts));
  }

  private void expectOnly(String selector, String whole) {
    eventually(() -> assertThat(text(selector)).isEqualTo(whole));
  }

  private void submit(String typed) {
    browser.run("document.querySelector('input').focus(); document.activeElement.select()");
    browser.call("Input.insertText", Map.of("text", typed));
    browser.run("document.querySelector('button').click()");
  }

  private void resize(int width) {
    browser.call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
  }

  @Test
  void anOperatorCanSeeAndFindEverything() throws IOException {
    Path profile = folder.resolve("browser");
    try (Browser started = new Browser(profile, api.split(":", -1)[0])) {
      browser = started;
      browser.attach(profile);
      resize(1280);
      overviewIsLive();
      routesAreFoundAndPaged();
      prefixHasItsGraphAndHistory();
      incidentLeadsToItsPrefix();
      oddPathsAreDrawnToo();
      everyViewFitsAPhoneAndKeepsTextAsText();
      followsTheDarkSetting();
      assertThat(browser.requests)
          .isNotEmpty()
          .allMatch(url -> url.startsWith("http://" + api + "/"));
      asksForTheTokenAndTellsWhenTheAgentIsGone();
      assertThat(browser.faults).isEmpty();
      assertThat(
              browser.run("try { document.body.innerHTML = '<b>' } catch (error) { error.name }"))
          .as("markup cannot be made from a string at all")
          .isEqualTo("TypeError");
    }
  }

  private void overviewIsLive() throws IOException {
    open("");
    expectOnly(".tile b", "5|1|0|1|0|1");
    expect(
        "tbody tr",
        "192.0.2.6 AS2914 on edge failing",
        "192.0.2.10 AS3356 on edge down",
        "192.0.2.2 AS1299 on edge healthy",
        "12.0 ms");
    send(
        router,
        announce(
            UPSTREAM,
            OWNER,
            IntStream.range(0, 150).mapToObj(i -> "195.0." + i + ".0/24").toArray(String[]::new)));
    expect(".tile", "Paths 155");
    expect(".chart", "155 paths");
  }

  private void routesAreFoundAndPaged() {
    open("routes");
    expect(".pager", "100 paths on this page");
    browser.run("document.querySelector('[rel=next]').click()");
    expectOnly(".pager span", "55 paths");
    submit("origin AS" + HIJACKER);
    expectOnly("td.lead", OWNED);
    submit("195.0.7.7");
    expectOnly("td.lead", "195.0.7.0/24");
    submit("<i>");
    expect(".empty", "'<i>'");
    submit("AS2914");
    expectOnly("td.lead", OWNED + "|" + CHECKED);
    browser.run(
        "state.value = 'invalid'; state.dispatchEvent(new Event('change', {bubbles: true}))");
    expectOnly("td.lead", CHECKED);
  }

  private void prefixHasItsGraphAndHistory() {
    browser.run("document.querySelector('td.lead a').click()");
    expectOnly(".node text:not(.note)", "edge|AS2914|AS3333|AS1299");
    expect(".edge.bad", "invalid from 192.0.2.6: 2914 3333");
    expect(".probes", "probing is off");
    expect(".timeline", "invalid 192.0.2.6 2914 3333");
  }

  private void incidentLeadsToItsPrefix() {
    open("incidents");
    expect("tbody", "hijack");
    browser.run("document.querySelector('td.lead a').click()");
    expect("main", "Suspect AS4444", "2914 4444", "standing");
    browser.run("document.querySelector('td.lead a').click()");
    expect(".node.suspect", "AS4444");
  }

  private void oddPathsAreDrawnToo() throws IOException {
    Map<Reported, AsPath> paths =
        Map.of(
            UPSTREAM,
            AsPath.sequence(1299, 7, 8, 7, 9, 9, 9),
            SIDE,
            AsPath.sequence(LongStream.range(2914, 2954).toArray()),
            new Reported(Peer.global(IpAddress.parse("192.0.2.14")), 65004),
            AsPath.EMPTY);
    for (var path : paths.entrySet()) {
      Reported from = path.getKey();
      send(
          router,
          BmpMessages.announce(
              from.peer(),
              from.asn(),
              View.PRE,
              PathAttributes.of(path.getValue(), from.peer().address()),
              Prefix.parse("196.0.0.0/16")));
    }
    open("prefix?prefix=196.0.3.4");
    expect("main", "196.0.0.0/16", "3 paths");
    expect(".node", "AS8", "×3", "31 more", "AS2953");
    assertThat(browser.run("document.querySelector('.graph').outerHTML"))
        .contains("edge")
        .doesNotContain("NaN", "undefined");
  }

  private void everyViewFitsAPhoneAndKeepsTextAsText() {
    resize(360);
    // From a router, a VRP source, a certificate, and the page's own URL.
    String[][] views = {
      {"", "Software " + MARKUP, "failing " + folder + "/" + MARKUP, "'<script>'"},
      {"routes?state=invalid", "the certificate is for " + MARKUP},
      {"prefix?prefix=" + CHECKED, "Reason the certificate is for " + MARKUP},
      {"prefix?prefix=" + URLEncoder.encode(MARKUP, UTF_8), "'" + MARKUP + "'"},
      {"neighbors", "degraded if"},
      {"incident?id=1", "Suspect"}
    };
    for (String[] view : views) {
      open(view[0]);
      expect("main", Arrays.copyOfRange(view, 1, view.length));
      assertThat(browser.run("document.querySelectorAll('main img, main script').length"))
          .isEqualTo("0");
      assertThat(Integer.parseInt(browser.run("document.documentElement.scrollWidth")))
          .as(view[0])
          .isLessThanOrEqualTo(360);
    }
  }

  private void followsTheDarkSetting() {
    String background = "getComputedStyle(document.body).backgroundColor";
    String light = browser.run(background);
    browser.call(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
    assertThat(browser.run(background)).startsWith("rgb(").isNotEqualTo(light);
  }

  private void asksForTheTokenAndTellsWhenTheAgentIsGone() throws IOException {
    browser.call(
        "Page.navigate",
        Map.of("url", "http://" + api.replaceFirst(".*:", Browser.FOREIGN_HOST + ":")));
    expect("main", "needs its token");
    submit("wrong…");
    expect("main", "was refused");
    submit(Files.readString(folder.resolve("state/api-read.token")).strip());
    expect(".tile", "Paths 158");
    agent.close();
    expect("#notices", "The agent does not answer");
  }
}
