package org.tangentia.formats.internal.graph;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.csv.CsvOptions;
import org.tangentia.formats.internal.csv.Table;
import org.tangentia.formats.internal.text.LineScanner;
import org.tangentia.spi.MatrixFormat;

/**
 * Reads an edge list as a sparse square matrix, with an entry (i, j) for each edge as it is listed.
 */
record EdgeListFormat(
    Optional<Boolean> counts, Optional<List<String>> columns, Consumer<String> notes)
    implements MatrixFormat {

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new InputSource(name)
        .read(
            source ->
                new EdgeListReader(source, notes)
                    .read(
                        Table.read(new LineScanner(in), CsvOptions.DETECT_ALL, source),
                        counts,
                        columns));
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    throw new IOException("edge lists can only be read");
  }
}
