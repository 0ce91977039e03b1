package org.tangentia.formats.internal.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.IGrowArray;
import org.tangentia.formats.internal.Doubles;
import org.tangentia.formats.internal.Messages;

/**
 * Collects ids as they are written, and gives each the number that stands for it in a {@link
 * LabelledMatrix}. Whole numbers stand for themselves if all ids are such. Otherwise the ids become
 * labels: numbers first and by their value, then names in the order of their characters.
 */
public final class IdColumn {
  /** A whole number, which pandas writes as 5.0 if its column has a missing cell. */
  private static final Pattern WHOLE = Pattern.compile("([-+]?\\d++)(?:[.,]0*+)?");

  /** A double holds every number of so many digits. */
  private static final int EXACT_DIGITS = 15;

  private final NumberParser numbers = new NumberParser();
  private final Map<String, Integer> positions = new HashMap<>();
  private final List<String> distinct = new ArrayList<>();
  private final IGrowArray cells = new IGrowArray();

  /** Adds a cell, which is not missing. */
  public void add(String cell) {
    String id = spelling(cell);
    Integer position = positions.get(id);
    if (position == null) {
      position = distinct.size();
      positions.put(id, position);
      distinct.add(id);
    }
    cells.add(position);
  }

  /** Writes a whole number in digits alone, and undoes {@link TextOutput#asText}. */
  private String spelling(String cell) {
    Matcher whole = WHOLE.matcher(cell);
    if (whole.matches()) {
      return whole.group(1).startsWith("+") ? cell : whole.group(1);
    }
    // NumPy's savetxt writes 5 as 5.000000000000000000e+00. A name such as 1E5 has no point.
    double value = cell.contains(".") || cell.contains("+") ? numbers.parse(cell, '.') : Double.NaN;
    if (value == Math.rint(value) && Math.abs(value) < Doubles.INTEGER_LIMIT) {
      return Long.toString((long) value);
    }
    return cell.startsWith("'") && TextOutput.asText(cell.substring(1)).equals(cell)
        ? cell.substring(1)
        : cell;
  }

  private static boolean isWhole(String id) {
    return WHOLE.matcher(id).matches();
  }

  private static boolean standsForItself(String id) {
    return isWhole(id)
        && id.length() <= EXACT_DIGITS + 1
        && Long.toString(Long.parseLong(id)).equals(id)
        && Math.abs((double) Long.parseLong(id)) < Doubles.INTEGER_LIMIT;
  }

  /** Whether most of the distinct ids are no numbers. A few would be damaged cells. */
  public boolean isMostlyNames() {
    return 2 * distinct.stream().filter(id -> !numbers.isNumber(id)).count() > distinct.size();
  }

  /** Whether all ids are whole numbers, of any size. */
  public boolean isAllWhole() {
    return distinct.stream().allMatch(IdColumn::isWhole);
  }

  public int distinctCount() {
    return distinct.size();
  }

  /**
   * The ids in the order in which they were added.
   *
   * @param labels none if the entries are the ids
   */
  public record Coded(DMatrixRMaj entries, List<String> labels) {
    /**
     * Warns of the first two labels that differ only in case, a last full stop or their encoding.
     */
    public Optional<String> lookalikes() {
      Map<String, String> seen = new HashMap<>();
      for (String label : labels) {
        String plain = Normalizer.normalize(label, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        String other =
            seen.put(plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain, label);
        if (other != null) {
          return Optional.of(
              Messages.quote(other) + " and " + Messages.quote(label) + " are taken as two ids");
        }
      }
      return Optional.empty();
    }
  }

  public Coded coded() {
    return distinct.stream().allMatch(IdColumn::standsForItself)
        ? coded(distinct.stream().mapToDouble(Double::parseDouble).toArray(), List.of())
        : asLabels();
  }

  /** Makes labels even of small whole numbers. */
  public Coded asLabels() {
    List<String> labels = distinct.stream().map(Key::of).sorted(Key.ORDER).map(Key::id).toList();
    double[] ranks = new double[labels.size()];
    for (int k = 0; k < ranks.length; k++) {
      ranks[Objects.requireNonNull(positions.get(labels.get(k)))] = k + 1;
    }
    return coded(ranks, labels);
  }

  private Coded coded(double[] ofDistinct, List<String> labels) {
    double[] entries = new double[cells.length];
    Arrays.setAll(entries, k -> ofDistinct[cells.data[k]]);
    return new Coded(DMatrixRMaj.wrap(entries.length, 1, entries), labels);
  }

  /** Whole numbers that round to one double are ordered by their digits. */
  private record Key(double value, String id) {
    static final Comparator<Key> ORDER =
        Comparator.comparingDouble(Key::value).thenComparing(Key::id);

    static Key of(String id) {
      return new Key(isWhole(id) ? new NumberParser().parse(id, '.') : Double.NaN, id);
    }
  }
}
