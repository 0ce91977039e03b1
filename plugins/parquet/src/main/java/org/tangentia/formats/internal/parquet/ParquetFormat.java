package org.tangentia.formats.internal.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.ejml.data.DMatrix;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.Signatures;
import org.tangentia.formats.internal.table.Row;
import org.tangentia.formats.internal.table.Table;
import org.tangentia.formats.internal.table.TableOptions;
import org.tangentia.spi.MatrixFormat;

/**
 * Turns a Parquet file into a table of text cells, which is then read as a CSV file is. Its names
 * are line 1 of that table.
 */
record ParquetFormat(TableOptions options, Consumer<String> notes) implements MatrixFormat {
  /** A cell as text, its bounds, and its number. */
  private static final int BYTES_PER_CELL = 36;

  /** The column in which pandas keeps row labels that have no name. */
  private static final Pattern PANDAS_INDEX = Pattern.compile("__index_level_\\d+__");

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new InputSource(name)
        .read(
            source -> {
              byte[] bytes = in.readAllBytes();
              if (!Signatures.has(bytes, 0, "PAR1")) {
                throw source.error(0, "this is no Parquet file, or an encrypted one");
              }
              Table table = source.readBinary(same -> table(bytes, source));
              return table.toMatrix(options, source, notes);
            });
  }

  private Table table(byte[] bytes, InputSource source) throws IOException {
    ParquetReadOptions reading =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new Codecs(source))
            .usePageChecksumVerification()
            .build();
    try (ParquetFileReader file = ParquetFileReader.open(new BytesFile(bytes), reading)) {
      List<Type> fields =
          file.getFileMetaData().getSchema().getFields().stream()
              .filter(field -> !PANDAS_INDEX.matcher(field.getName()).matches())
              .toList();
      double cells = (double) file.getRecordCount() * fields.size();
      source.requireMemory(
          0,
          "a table of " + file.getRecordCount() + " x " + fields.size() + " cells",
          cells,
          BYTES_PER_CELL * cells);
      source.requireUnpackable(
          file.getRowGroups().stream().mapToDouble(BlockMetaData::getTotalByteSize).sum());
      MessageType flat =
          new MessageType("flat", fields.stream().filter(ParquetFormat::isFlat).toList());
      file.setRequestedSchema(flat);
      List<Row> rows =
          new ArrayList<>(List.of(Row.of(1, fields.stream().map(Type::getName).toList())));
      for (PageReadStore group = file.readNextRowGroup();
          group != null;
          group = file.readNextRowGroup()) {
        ColumnReadStore store =
            new ColumnReadStoreImpl(
                group,
                new DummyRecordConverter(flat).getRootConverter(),
                flat,
                file.getFileMetaData().getCreatedBy());
        List<Supplier<String>> columns =
            fields.stream().map(field -> cells(field, flat, store)).toList();
        for (long i = 0; i < group.getRowCount(); i++) {
          rows.add(Row.of(rows.size() + 1, columns.stream().map(Supplier::get).toList()));
        }
      }
      return Table.ofCells(rows, "from Parquet");
    }
  }

  private static boolean isFlat(Type field) {
    return field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
  }

  private static Supplier<String> cells(Type field, MessageType flat, ColumnReadStore store) {
    return isFlat(field)
        ? new ColumnText(
            store.getColumnReader(flat.getColumnDescription(new String[] {field.getName()})))
        : () -> "a list or a record";
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    throw new IOException("Parquet files can only be read");
  }
}
