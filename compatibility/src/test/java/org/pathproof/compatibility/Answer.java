package org.pathproof.compatibility;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pathproof.lab.Node;

/**
 * What the product says to a question: a shell command, or an HTTP method and a path.
 *
 * @param status the exit code, or the HTTP status and the media type
 */
record Answer(String status, String body, String errors) {
  private static final Pattern REQUEST = Pattern.compile("(GET|POST|DELETE) (/.*)");

  static Answer to(String question, Node node) {
    Matcher request = REQUEST.matcher(question);
    String command =
        request.matches()
            ? """
            curl -sSg -X %s -H "Authorization: Bearer $(cat /var/lib/pathproof/api.token)" \
              -o /run/body -w '%%{http_code} %%{content_type}\\n' "http://127.0.0.1:9323%s" 2>/run/errors \
              | cut -d ';' -f 1\
            """
                .formatted(request.group(1), request.group(2))
            : "(" + question + ") >/run/body 2>/run/errors; echo exit $?";
    String[] parts =
        node.run(
                "cd %s; : >/run/body; %s; printf '\\0'; cat /run/body; printf '\\0'; cat /run/errors"
                    .formatted(Release.ETC, command))
            .split("\0", 3);
    return new Answer(parts[0].strip(), parts[1], parts[2]);
  }
}
