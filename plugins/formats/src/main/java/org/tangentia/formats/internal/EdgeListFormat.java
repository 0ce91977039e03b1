package org.tangentia.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.tangentia.spi.MatrixFormat;

/**
 * Reads an edge list as a sparse square matrix, with an entry (i, j) for each edge as it is listed.
 */
record EdgeListFormat(
    Optional<Boolean> counts, Optional<List<String>> columns, Consumer<String> notes)
    implements MatrixFormat {
  private static final CsvOptions TABLE =
      new CsvOptions(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          0,
          Optional.empty());

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new Source(name)
        .read(
            source ->
                new EdgeListReader(source, notes)
                    .read(Table.read(new Lines(in), TABLE, source), counts, columns));
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    throw new IOException("edge lists can only be read");
  }
}
