package org.kstem.lucene;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A compiled file, with any user's entries over it. It never changes, so threads share it. */
public final class Dictionary {
  private Dictionary() {}

  public static Dictionary builtIn() { throw new UnsupportedOperationException(); }

  public static Dictionary open(Path path) throws IOException { throw new UnsupportedOperationException(); }

  public static Dictionary read(String name, byte[] content) { throw new UnsupportedOperationException(); }

  public Dictionary withUserRules(List<String> lines) { throw new UnsupportedOperationException(); }

  public Dictionary withUserRules(String source, List<String> lines) { throw new UnsupportedOperationException(); }

  public Dictionary withUserRules(String source, byte[] file) { throw new UnsupportedOperationException(); }

  public String digest() { throw new UnsupportedOperationException(); }

  public String resourceText(String section) { throw new UnsupportedOperationException(); }
}
