package org.pathproof.rpki.rp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Storage;

/** Reads RRDP files (RFC 8182) as a stream of elements. */
final class RrdpXml {
  private static final String NAMESPACE = "http://www.ripe.net/rpki/rrdp";

  /** Room for the largest object in Base64, with line breaks. */
  private static final long ELEMENT_BYTES = 2L * Storage.MAX_OBJECT_BYTES;

  record Header(String session, long serial) {}

  record Element(String name, Map<String, String> attributes, String text) {
    String attribute(String key) throws BadObjectException {
      String value = attributes.get(key);
      if (value == null) {
        throw new BadObjectException("<" + name + "> lacks the attribute " + key);
      }
      return value;
    }

    String hash() {
      return attributes.getOrDefault("hash", "").toLowerCase(Locale.ROOT);
    }

    byte[] content() {
      return Base64.getMimeDecoder().decode(text);
    }
  }

  interface Handler {
    void accept(Element element) throws IOException;
  }

  private RrdpXml() {}

  static Header read(InputStream in, String root, Handler handler) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    BoundedInput bounded = new BoundedInput(in, ELEMENT_BYTES, "an XML element");
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new InputStreamReader(bounded, UTF_8));
      while (xml.next() != XMLStreamConstants.START_ELEMENT) {
        check(
            xml.getEventType() != XMLStreamConstants.DTD,
            "RRDP files may not have a DTD or entities");
      }
      Element top = new Element(xml.getLocalName(), attributes(xml), "");
      check(
          top.name().equals(root) && top.attribute("version").equals("1"),
          "not an RRDP " + root + " of version 1");
      Header header =
          new Header(top.attribute("session_id"), Long.parseLong(top.attribute("serial")));
      while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
        bounded.renew();
        handler.accept(new Element(xml.getLocalName(), attributes(xml), xml.getElementText()));
      }
      while (xml.hasNext()) {
        xml.next();
      }
      return header;
    } catch (XMLStreamException | IllegalArgumentException e) {
      throw new IOException(
          "bad RRDP " + root + ": " + String.valueOf(e.getMessage()).replace('\n', ' '), e);
    }
  }

  private static Map<String, String> attributes(XMLStreamReader xml) throws BadObjectException {
    check(NAMESPACE.equals(xml.getNamespaceURI()), "an element is not in the RRDP namespace");
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return attributes;
  }
}
