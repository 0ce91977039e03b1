package org.tangentia.problems.internal.statistics;

import java.util.Map;
import org.ejml.data.DMatrix;
import org.tangentia.problems.internal.Requirements;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Context;
import org.tangentia.spi.Data;
import org.tangentia.spi.Objective;
import org.tangentia.spi.ObjectiveProvider;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** Provides {@code pca}. */
public final class PcaProvider extends ObjectiveProvider {
  static final Setting<Data> DATA =
      Setting.data("data", "a table with a row per observation, dense or sparse");
  static final Setting<Integer> COMPONENTS =
      Setting.integerAtLeast("components", 1, "the number of components");

  static final Setting<Boolean> FORM =
      Setting.flag(
              "form-covariance",
              "form the covariance in one pass. Left out, for dense data of at most 500 columns")
          .optional();

  public PcaProvider() {
    super(
        "pca",
        "The principal components of a table",
        Map.of(
            "components",
            "a column per component, by descending variance",
            "scores",
            "the centred rows in the basis of the components; not with an engine",
            "mean",
            "the mean row"),
        DATA,
        COMPONENTS,
        Columns.SETTING,
        FORM,
        EngineData.ENGINE);
  }

  static DMatrix data(Settings settings) {
    return settings.get(DATA).matrix(ChosenColumns.preferences(settings));
  }

  static int width(Settings settings) {
    return EngineData.of(settings, DATA)
        .map(rows -> rows.samples.width())
        .orElseGet(() -> data(settings).getNumCols());
  }

  @Override
  public boolean gives(String answer, Settings settings) {
    return !answer.equals("scores") || settings.find(EngineData.ENGINE).isEmpty();
  }

  @Override
  public Map<String, Object> suggestions(Settings settings) {
    int n = width(settings);
    return Map.of(
        "manifold.type",
        "grassmann",
        "manifold.rows",
        n,
        "manifold.size",
        n,
        "manifold.columns",
        Requirements.atMost(settings, COMPONENTS, n, "the number of columns"));
  }

  @Override
  public Objective create(Context context) {
    return new Pca(context);
  }
}
