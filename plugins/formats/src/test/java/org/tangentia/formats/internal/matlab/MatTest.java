package org.tangentia.formats.internal.matlab;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.tangentia.formats.internal.Fixture;

class MatTest {
  /** Returns a file with the sparse 2 × 2 identity, whose values are the given words. */
  private static byte[] sparse(int flags, int room, int valueBytes, int... values) {
    int[] words =
        IntStream.concat(
                IntStream.of(
                    6,
                    8,
                    flags,
                    room,
                    5,
                    8,
                    2,
                    2,
                    0x10001,
                    'A',
                    5,
                    8,
                    0,
                    1,
                    5,
                    12,
                    0,
                    1,
                    2,
                    0,
                    9,
                    valueBytes),
                IntStream.of(values))
            .toArray();
    ByteBuffer file = ByteBuffer.allocate(136 + 4 * words.length).order(ByteOrder.LITTLE_ENDIAN);
    file.position(124)
        .putInt(0x4d490100)
        .putInt(14)
        .putInt(4 * words.length)
        .asIntBuffer()
        .put(words);
    return file.array();
  }

  @Test
  void readsMatlabsLogicalAndOctavesRoomySparseArrays() throws IOException {
    int one = 0x3ff00000;

    Fixture.assertSame(
        new Fixture("mat").read(sparse(0x205, 2, 2, 0x101, 0)), Fixture.rows("1 0/0 1"));
    Fixture.assertSame(
        new Fixture("mat").read(sparse(5, 9, 16, 0, one, 0, one)), Fixture.rows("1 0/0 1"));
  }

  @Test
  void aNameThatIsWrittenCanBeSelected() throws IOException {
    Fixture format = new Fixture("mat", "variable=fit.weights");
    double[][] rows = Fixture.rows("1 2");

    Fixture.assertSame(format.read(format.write(new DMatrixRMaj(rows))), rows);
    assertThatThrownBy(() -> new Fixture("mat", "variable=fit..w"))
        .hasMessageContaining("must be a name");
  }
}
