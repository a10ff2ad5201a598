package org.kstem.lucene.dictionary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.kstem.lucene.DictionaryException;

/** The container: a checked header, and named sections. */
public final class CompiledFile {
  /** No file or resource may be larger, so that a wrong one cannot exhaust the heap. */
  public static final int LARGEST = 1 << 28;

  private static final byte[] MAGIC = {(byte) 0x89, 'K', 'S', 'T', 'E', 'M', '\r', '\n'};
  private static final int FORMAT = 3;
  private static final int OLDEST_RUNNABLE = 2;
  private static final int CHECKED_FROM = 16;
  private static final int HEADER_SIZE = 32;
  private static final int NAME_SIZE = 48;
  private static final int ALIGNMENT = 64;
  private static final int DIRECTORY_ROW = NAME_SIZE + 2 * Long.BYTES;

  private final String name;
  private final Map<String, ByteBuffer> sections = new HashMap<>();

  public CompiledFile(String name, byte[] content) {
    this.name = name;
    if (content.length < HEADER_SIZE
        || !Arrays.equals(content, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw error("not a compiled kstem file");
    }
    ByteBuffer file = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    checkFormat(Integer.toUnsignedLong(file.position(MAGIC.length).getInt()));
    int checksum = file.getInt();
    long size = file.getLong();
    long count = file.getLong();
    if (size != content.length) {
      throw error("truncated or damaged: expected " + size + " bytes, found " + content.length);
    }
    CRC32 crc = new CRC32();
    crc.update(content, CHECKED_FROM, content.length - CHECKED_FROM);
    require((int) crc.getValue() == checksum, "its checksum does not match");
    require(count >= 0 && count <= file.remaining() / DIRECTORY_ROW, "it has too many sections");
    for (int n = 0; n < count; n++) {
      readDirectoryRow(file);
    }
  }

  private void checkFormat(long format) {
    if (format > FORMAT) {
      throw new DictionaryException(
          name + ": format " + format + " is newer than " + FORMAT + "; upgrade kstem");
    }
    if (format < OLDEST_RUNNABLE) {
      throw new DictionaryException(
          name
              + ": format "
              + format
              + " is old; convert it with `kstem compile --compiled OLD -o NEW`");
    }
  }

  private void readDirectoryRow(ByteBuffer file) {
    byte[] padded = new byte[NAME_SIZE];
    long offset = file.get(padded).getLong();
    long size = file.getLong();
    require(
        offset >= 0 && size >= 0 && offset % ALIGNMENT == 0 && size <= file.limit() - offset,
        "a section lies outside the file");
    String section = new String(padded, StandardCharsets.ISO_8859_1).replace("\0", "");
    sections.put(section, file.slice((int) offset, (int) size));
  }

  private DictionaryException error(String cause) {
    return new DictionaryException(name + ": " + cause + "; make it with `kstem compile`");
  }

  DictionaryException needsNewerEngine(String what) {
    return new DictionaryException(
        name + ": it needs " + what + " of a newer engine; upgrade kstem");
  }

  void require(boolean isSound, String fault) {
    if (!isSound) {
      throw error("damaged: " + fault);
    }
  }

  String name() {
    return name;
  }

  /** Empty if the section is missing. */
  ByteBuffer buffer(String section) {
    ByteBuffer found = sections.getOrDefault(section, ByteBuffer.allocate(0));
    return found.duplicate().order(ByteOrder.LITTLE_ENDIAN);
  }

  public byte[] bytes(String section) {
    ByteBuffer buffer = buffer(section);
    byte[] values = new byte[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  char[] chars(String section) {
    ByteBuffer buffer = buffer(section);
    char[] values = new char[buffer.remaining() / Character.BYTES];
    buffer.asCharBuffer().get(values);
    return values;
  }

  short[] shorts(String section) {
    ByteBuffer buffer = buffer(section);
    short[] values = new short[buffer.remaining() / Short.BYTES];
    buffer.asShortBuffer().get(values);
    return values;
  }

  int[] ints(String section) {
    ByteBuffer buffer = buffer(section);
    int[] values = new int[buffer.remaining() / Integer.BYTES];
    buffer.asIntBuffer().get(values);
    return values;
  }

  /** The sections in zlib's format that may be wanted later: resource files, and spellings. */
  public Map<String, byte[]> deflatedSections() {
    Map<String, byte[]> deflated = new HashMap<>();
    for (String section : sections.keySet()) {
      if (section.contains("/") || Spellings.SECTION.equals(section)) {
        deflated.put(section, bytes(section));
      }
    }
    return deflated;
  }
}
