package org.tangentia.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.tangentia.spi.MatrixFormat;

/** Delimited text. It is written as the options describe it: by default commas and no labels. */
record CsvFormat(CsvOptions options, Consumer<String> notes) implements MatrixFormat {
  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new Source(name)
        .read(
            source ->
                new CsvReader(Table.read(new Lines(in), options, source), options, source)
                    .read(notes));
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    Output.requireReadable(matrix);
    Delimiter delimiter =
        options.delimiter().orElse(options.decimalComma() ? Delimiter.SEMICOLON : Delimiter.COMMA);
    String separator = String.valueOf(delimiter.symbol);
    boolean index = options.index().orElse(false);
    Writer text = Output.text(out);
    text.write("\n".repeat(options.skipLines()));
    if (options.header().orElse(false)) {
      text.write(index ? "row" + separator : "");
      text.write(
          IntStream.rangeClosed(1, matrix.getNumCols())
              .mapToObj(j -> "V" + j)
              .collect(Collectors.joining(separator, "", "\n")));
    }
    for (int i = 0; i < matrix.getNumRows(); i++) {
      text.write(index ? (i + 1) + separator : "");
      for (int j = 0; j < matrix.getNumCols(); j++) {
        text.write(cell(matrix.unsafe_get(i, j), delimiter));
        text.write(j + 1 < matrix.getNumCols() ? delimiter.symbol : '\n');
      }
    }
    text.flush();
  }

  private String cell(double value, Delimiter delimiter) {
    String number = Numbers.format(value);
    if (delimiter == Delimiter.COMMA && !options.decimalComma()) {
      return number;
    }
    // A fourth decimal shows that the mark does not separate thousands.
    number += DecimalMark.mayBeGrouped(number) ? "0" : "";
    if (!options.decimalComma()) {
      return number;
    }
    number = number.replace('.', ',');
    return delimiter == Delimiter.COMMA ? '"' + number + '"' : number;
  }
}
