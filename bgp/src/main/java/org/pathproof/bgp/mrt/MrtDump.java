package org.pathproof.bgp.mrt;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.BgpException;

/** Hands each MRT record to the reader of its type. */
record MrtDump(DumpListener listener, Warnings warnings) {
  /** False if there were records, and all were of other protocols. */
  boolean read(InputStream in, Supplier<@Nullable String> streamFault) throws IOException {
    Records records = new Records(in, streamFault, warnings);
    Tables tables = new Tables(records, listener);
    Messages messages = new Messages(records, listener);
    boolean hasBgp = false;
    boolean hasOthers = false;
    while (records.next()) {
      try {
        switch (records.type) {
          case Records.TABLE_DUMP -> tables.readVersion1();
          case Records.TABLE_DUMP_V2 -> tables.readVersion2();
          case Records.BGP4MP, Records.BGP4MP_ET -> messages.readBgp4mp();
          case Records.BGP -> messages.readDeprecated();
          default -> {
            records.warn("records of type " + records.type + " are skipped");
            hasOthers = true;
            continue;
          }
        }
      } catch (BadRecord | BgpException e) {
        records.warn(String.valueOf(e.getMessage()));
      }
      hasBgp = true;
    }
    return hasBgp || !hasOthers;
  }
}
