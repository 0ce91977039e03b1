package org.tangentia.formats.internal.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.tangentia.formats.internal.ArraySelection;
import org.tangentia.formats.internal.ComplexLayout;
import org.tangentia.formats.internal.InputSource;
import org.tangentia.formats.internal.MatrixChecks;
import org.tangentia.formats.internal.Messages;
import org.tangentia.formats.internal.PageStack;
import org.tangentia.formats.internal.Signatures;
import org.tangentia.formats.internal.sparse.CompressedColumns;
import org.tangentia.formats.internal.sparse.Symmetry;
import org.tangentia.spi.MatrixFormat;
import org.tangentia.spi.MatrixStack;
import org.tangentia.spi.Shape;

/**
 * Reads one array of an HDF5 file. Links are not followed, so no other file is opened. MATLAB
 * stores its arrays transposed, and a sparse one as a group.
 */
record Hdf5Format(Optional<String> variable, boolean complex, Consumer<String> notes)
    implements MatrixFormat {
  /** Groups may contain each other, so the search for arrays needs limits. */
  private static final int MOST_DEPTH = 20;

  private static final int MOST_NODES = 100_000;

  private static final String SPARSE_ROWS = "MATLAB_sparse";

  @Override
  public DMatrix read(InputStream in, String name) throws IOException {
    return new InputSource(name)
        .read(
            source -> {
              byte[] bytes = in.readAllBytes();
              if (!Hdf5Provider.isHdf5(bytes)) {
                throw source.error(0, "this is no HDF5 file");
              }
              return source.readBinary(same -> read(bytes, source));
            });
  }

  private DMatrix read(byte[] bytes, InputSource source) {
    try (HdfFile file = HdfFile.fromBytes(bytes)) {
      Map<String, Node> arrays = arrays(file);
      // MATLAB's users write a field of a struct with a dot.
      Optional<String> wanted =
          variable
              .map(given -> given.replaceFirst("^/", ""))
              .map(path -> arrays.containsKey(path) ? path : path.replace('.', '/'));
      List<String> names = List.copyOf(arrays.keySet());
      ArraySelection.requireOne(wanted, names, source);
      Node node = Objects.requireNonNull(arrays.get(wanted.orElse(names.get(0))));
      boolean isMatlab =
          Signatures.has(bytes, 0, "MATLAB") || node.getAttribute("MATLAB_class") != null;
      return node instanceof Dataset dataset
          ? dense(dataset, isMatlab, source)
          : sparse((Group) node, source);
    } catch (UnsupportedHdfException | HdfFilterException e) {
      throw source.error(
          0, "it uses a part of HDF5 that cannot be read, or is damaged: " + e.getMessage());
    }
  }

  /** Lists the arrays by their paths. MATLAB keeps the contents of cells in groups named #…#. */
  private static Map<String, Node> arrays(Group root) {
    Map<String, Node> arrays = new TreeMap<>();
    Deque<Group> open = new ArrayDeque<>(List.of(root));
    for (int seen = 0; !open.isEmpty() && seen < MOST_NODES; seen++) {
      for (Node node : open.remove().getChildren().values()) {
        if (node.isLink() || node.getName().startsWith("#")) {
          continue;
        }
        String path = node.getPath().replaceAll("^/|/$", "");
        if (node instanceof Group group && group.getAttribute(SPARSE_ROWS) == null) {
          if (path.split("/", -1).length < MOST_DEPTH && open.size() < MOST_NODES) {
            open.add(group);
          }
        } else if (node instanceof Group || node instanceof Dataset) {
          arrays.put(path, node);
        }
      }
    }
    return arrays;
  }

  private DMatrix dense(Dataset dataset, boolean isMatlab, InputSource source) {
    Attribute matlabClass = dataset.getAttribute("MATLAB_class");
    if (dataset.isEmpty()
        || dataset.getSize() == 0
        || dataset.getAttribute("MATLAB_empty") != null
        || (matlabClass != null
            && !matlabClass.getData().toString().matches("double|single|logical|u?int\\d+"))) {
      throw source.error(0, Messages.quote(dataset.getName()) + " is empty, or holds no numbers");
    }
    int[] given = dataset.getDimensions();
    if (given.length > 3) {
      throw source.error(
          0, "the array has " + given.length + " dimensions, and a stack of matrices has 3");
    }
    DatasetNumbers numbers = DatasetNumbers.of(dataset, source, notes);
    int doublesPerEntry = ComplexLayout.doublesPerEntry(numbers.isComplex(), complex, source, 0);
    int[] sizes = given.length >= 2 ? given : new int[] {(int) dataset.getSize(), 1};
    if (isMatlab && given.length >= 2) {
      int[] reversed =
          IntStream.range(0, sizes.length).map(k -> sizes[sizes.length - 1 - k]).toArray();
      return PageStack.ofColumns(reversed, doublesPerEntry, numbers, source, notes);
    }
    int pages = sizes.length == 3 ? sizes[0] : 1;
    int rows = sizes[sizes.length - 2];
    int columns = sizes[sizes.length - 1];
    DMatrixRMaj matrix =
        PageStack.of(
            pages,
            rows,
            columns,
            doublesPerEntry,
            (page, i, j, part) -> numbers.at((page * rows + i) * columns + j, part));
    return MatrixChecks.requireFinite(
        sizes.length == 3 ? new MatrixStack(matrix, pages) : matrix, source);
  }

  /** A matrix of zeros has only the pointers jc. */
  private DMatrix sparse(Group group, InputSource source) {
    Function<String, DatasetNumbers> member =
        name ->
            group.getChild(name) instanceof Dataset dataset
                ? DatasetNumbers.of(dataset, source, notes)
                : DatasetNumbers.NONE;
    DatasetNumbers starts = member.apply("jc");
    DatasetNumbers rows = member.apply("ir");
    DatasetNumbers values = member.apply("data");
    Object height = group.getAttribute(SPARSE_ROWS).getData();
    Number rowCount =
        (Number) (height.getClass().isArray() ? java.lang.reflect.Array.get(height, 0) : height);
    return CompressedColumns.assemble(
        new Shape(Math.toIntExact(rowCount.longValue()), starts.count() - 1),
        j -> starts.at(j, 0),
        k -> rows.at(k, 0),
        values,
        ComplexLayout.doublesPerEntry(values.isComplex(), complex, source, 0),
        Symmetry.GENERAL,
        source,
        notes);
  }

  @Override
  public void write(DMatrix matrix, OutputStream out) throws IOException {
    throw new IOException("HDF5 files can only be read");
  }
}
