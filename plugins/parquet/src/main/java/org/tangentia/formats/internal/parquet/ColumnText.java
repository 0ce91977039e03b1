package org.tangentia.formats.internal.parquet;

import java.util.function.Supplier;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.PrimitiveStringifier;
import org.apache.parquet.schema.PrimitiveType;
import org.tangentia.formats.internal.text.TextOutput;

/** Gives the values of a column one by one, as text from which numbers read back exactly. */
record ColumnText(ColumnReader reader) implements Supplier<String> {
  @Override
  public String get() {
    boolean isNull =
        reader.getCurrentDefinitionLevel() < reader.getDescriptor().getMaxDefinitionLevel();
    String text = isNull ? "" : text(reader.getDescriptor().getPrimitiveType());
    reader.consume();
    return text;
  }

  /** The library's own text applies the logical types: decimals, unsigned integers and dates. */
  private String text(PrimitiveType type) {
    PrimitiveStringifier logical = type.stringifier();
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> TextOutput.format(reader.getDouble());
      case FLOAT -> TextOutput.format(reader.getFloat());
      case INT32 -> logical.stringify(reader.getInteger());
      case INT64 -> logical.stringify(reader.getLong());
      case BOOLEAN -> Boolean.toString(reader.getBoolean());
      // An old form of timestamps, and bytes with no stated meaning.
      default ->
          type.getLogicalTypeAnnotation() == null
              ? "bytes " + logical.stringify(reader.getBinary())
              : logical.stringify(reader.getBinary());
    };
  }
}
