package org.pathproof.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavedTextTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void textReadsTheSameHoweverItWasSaved(String charset) throws IOException {
    for (String text : List.of("", "a", "AS1;Zürich\r\n")) {
      for (String mark : List.of("", "\ufeff")) {
        byte[] bytes = (mark + text).getBytes(charset);
        StringWriter read = new StringWriter();
        SavedText.reader(new ByteArrayInputStream(bytes)).transferTo(read);
        assertThat(read.toString()).isEqualTo(text);
        assertThat(SavedText.decode(bytes)).isEqualTo(text);
      }
    }
  }
}
