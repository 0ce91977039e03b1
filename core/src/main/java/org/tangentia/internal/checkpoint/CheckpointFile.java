package org.tangentia.internal.checkpoint;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.internal.config.FileErrors;
import org.tangentia.internal.minimizer.SavedState;
import org.tangentia.internal.output.AtomicFile;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Memory;

/**
 * The checkpoint format, big-endian as {@link DataOutput} writes it:
 *
 * <pre>
 * file   = "Tangentia checkpoint\n", int version, keys (problem), keys (method), memory, int CRC-32
 * keys   = int n, n × (UTF key, UTF text)
 * memory = int n, n × (UTF name, double),
 *          int n, n × (UTF name, int m, m × (int rows, int columns, doubles by rows)),
 *          int n, n × (UTF name, memory)
 * </pre>
 */
public record CheckpointFile(Fingerprint fingerprint, SavedState state) {
  private static final byte[] MAGIC = "Tangentia checkpoint\n".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 1;
  private static final int CHUNK = 1 << 13;

  void write(Path path) throws IOException {
    try (AtomicFile file = new AtomicFile(path)) {
      CRC32 crc = new CRC32();
      DataOutputStream out = new DataOutputStream(new CheckedOutputStream(file.stream(), crc));
      out.write(MAGIC);
      out.writeInt(VERSION);
      writeKeys(fingerprint.problem(), out);
      writeKeys(fingerprint.method(), out);
      writeMemory(state.tree(), out);
      out.writeInt((int) crc.getValue());
      file.commit();
    }
  }

  /** Reads a checkpoint, and trusts none of its sizes before its checksum has held. */
  public static CheckpointFile read(Path path) {
    try {
      verify(path);
      try (DataInputStream in = open(path)) {
        in.skipNBytes(MAGIC.length);
        int version = in.readInt();
        if (version != VERSION) {
          throw refusal(
              path,
              "it has format version "
                  + version
                  + ", and this Tangentia reads "
                  + VERSION
                  + ". Upgrade Tangentia.");
        }
        Fingerprint fingerprint = new Fingerprint(readKeys(in), readKeys(in));
        return new CheckpointFile(fingerprint, new SavedState(readMemory(in)));
      }
    } catch (IOException e) {
      throw refusal(path, FileErrors.reason(e));
    }
  }

  public static InputException refusal(Path path, String reason) {
    return new InputException("cannot resume from " + path + ": " + reason);
  }

  private static void verify(Path path) throws IOException {
    long left = Files.size(path) - MAGIC.length - Integer.BYTES;
    try (DataInputStream in = open(path)) {
      byte[] head = in.readNBytes(MAGIC.length);
      if (!Arrays.equals(head, 0, head.length, MAGIC, 0, head.length)) {
        throw refusal(path, "it is not a Tangentia checkpoint, or its beginning is damaged");
      }
      CRC32 crc = new CRC32();
      crc.update(head);
      for (long rest = left; rest > 0; rest -= CHUNK) {
        crc.update(in.readNBytes((int) Math.min(rest, CHUNK)));
      }
      if (left < 0 || in.readInt() != (int) crc.getValue()) {
        throw refusal(path, "it is damaged or cut short: its checksum does not match");
      }
    }
  }

  private static DataInputStream open(Path path) throws IOException {
    return new DataInputStream(
        new BufferedInputStream(new FileInputStream(path.toFile()), 1 << 16));
  }

  private static void writeKeys(Map<String, String> keys, DataOutputStream out) throws IOException {
    out.writeInt(keys.size());
    for (Map.Entry<String, String> key : keys.entrySet()) {
      out.writeUTF(key.getKey());
      out.writeUTF(key.getValue());
    }
  }

  private static Map<String, String> readKeys(DataInputStream in) throws IOException {
    Map<String, String> keys = new LinkedHashMap<>();
    for (int n = in.readInt(); n > 0; n--) {
      keys.put(in.readUTF(), in.readUTF());
    }
    return keys;
  }

  private static void writeMemory(Memory memory, DataOutputStream out) throws IOException {
    out.writeInt(memory.numbers().size());
    for (Map.Entry<String, Double> number : memory.numbers().entrySet()) {
      out.writeUTF(number.getKey());
      out.writeDouble(number.getValue());
    }
    out.writeInt(memory.matrices().size());
    for (Map.Entry<String, List<DMatrixRMaj>> list : memory.matrices().entrySet()) {
      out.writeUTF(list.getKey());
      out.writeInt(list.getValue().size());
      for (DMatrixRMaj matrix : list.getValue()) {
        writeMatrix(matrix, out);
      }
    }
    out.writeInt(memory.parts().size());
    for (Map.Entry<String, Memory> part : memory.parts().entrySet()) {
      out.writeUTF(part.getKey());
      writeMemory(part.getValue(), out);
    }
  }

  private static Memory readMemory(DataInputStream in) throws IOException {
    Memory memory = new Memory();
    for (int n = in.readInt(); n > 0; n--) {
      memory.numbers().put(in.readUTF(), in.readDouble());
    }
    for (int n = in.readInt(); n > 0; n--) {
      List<DMatrixRMaj> list = memory.matrices(in.readUTF());
      for (int m = in.readInt(); m > 0; m--) {
        list.add(readMatrix(in));
      }
    }
    for (int n = in.readInt(); n > 0; n--) {
      memory.parts().put(in.readUTF(), readMemory(in));
    }
    return memory;
  }

  private static void writeMatrix(DMatrixRMaj matrix, DataOutputStream out) throws IOException {
    out.writeInt(matrix.numRows);
    out.writeInt(matrix.numCols);
    int size = matrix.getNumElements();
    byte[] bytes = new byte[Math.min(size, CHUNK) * Double.BYTES];
    for (int from = 0, count; from < size; from += count) {
      count = Math.min(size - from, CHUNK);
      ByteBuffer.wrap(bytes).asDoubleBuffer().put(matrix.data, from, count);
      out.write(bytes, 0, count * Double.BYTES);
    }
  }

  private static DMatrixRMaj readMatrix(DataInputStream in) throws IOException {
    DMatrixRMaj matrix = new DMatrixRMaj(in.readInt(), in.readInt());
    int size = matrix.getNumElements();
    byte[] bytes = new byte[Math.min(size, CHUNK) * Double.BYTES];
    for (int from = 0, count; from < size; from += count) {
      count = Math.min(size - from, CHUNK);
      in.readFully(bytes, 0, count * Double.BYTES);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(matrix.data, from, count);
    }
    return matrix;
  }
}
