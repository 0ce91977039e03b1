package org.tangentia.app.internal.report;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Curves with a logarithmic vertical axis. Points that it cannot show are left out. */
public final class Plot {
  /** Okabe and Ito's colours, which the colour-blind can tell apart. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000
  };

  private final String title;
  private final String across;
  private final boolean logarithmic;
  private final Map<String, List<double[]>> curves = new LinkedHashMap<>();

  /** Takes the title of the horizontal axis, and whether that is logarithmic too. */
  public Plot(String title, String across, boolean logarithmic) {
    this.title = title;
    this.across = across;
    this.logarithmic = logarithmic;
  }

  public <T> Plot curve(
      String name, Collection<T> points, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    List<double[]> shown =
        points.stream()
            .map(p -> new double[] {x.applyAsDouble(p), y.applyAsDouble(p)})
            .filter(p -> p[1] > 1e-300 && p[1] < 1e300)
            .toList();
    if (!shown.isEmpty()) {
      curves.put(name, shown);
    }
    return this;
  }

  String title() {
    return title;
  }

  boolean isEmpty() {
    return curves.isEmpty();
  }

  /** The logarithms are taken here, since the library's own axes round small numbers to 0. */
  byte[] png() throws IOException {
    XYChart chart =
        new XYChartBuilder()
            .width(550)
            .height(340 + (curves.size() > 1 ? 22 * curves.size() : 0))
            .title(title)
            .xAxisTitle(across)
            .build();
    XYStyler style = chart.getStyler();
    style
        .setChartBackgroundColor(Color.WHITE)
        .setLegendVisible(curves.size() > 1)
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendBorderColor(Color.WHITE)
        .setMarkerSize(4);
    style
        .setLocale(Locale.ROOT)
        .setPlotGridLinesColor(new Color(0xE3E7EC))
        .setYAxisTickMarkSpacingHint(60)
        .setXAxisTickMarkSpacingHint(110);
    style.setyAxisTickLabelsFormattingFunction(Plot::power);
    style.setxAxisTickLabelsFormattingFunction(
        logarithmic
            ? Plot::power
            : x ->
                new BigDecimal(x).round(new MathContext(8)).stripTrailingZeros().toPlainString());
    DoubleSummaryStatistics range =
        curves.values().stream()
            .flatMap(List::stream)
            .mapToDouble(p -> Math.log10(p[1]))
            .summaryStatistics();
    style.setYAxisMin(Math.floor(range.getMin())).setYAxisMax(Math.floor(range.getMax()) + 1);
    curves.forEach(
        (name, points) -> {
          int index = chart.getSeriesMap().size();
          Color colour = new Color(COLOURS[index % COLOURS.length]);
          XYSeries series =
              chart.addSeries(
                  name,
                  points.stream().mapToDouble(p -> logarithmic ? Math.log10(p[0]) : p[0]).toArray(),
                  points.stream().mapToDouble(p -> Math.log10(p[1])).toArray());
          series
              .setMarker(points.size() <= 40 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
              .setMarkerColor(colour)
              .setLineColor(colour)
              .setLineStyle(index < COLOURS.length ? SeriesLines.SOLID : SeriesLines.DASH_DASH);
        });
    // Twice the pixels keep it sharp on a dense screen.
    BufferedImage image =
        new BufferedImage(2 * chart.getWidth(), 2 * chart.getHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.scale(2, 2);
    chart.paint(canvas, chart.getWidth(), chart.getHeight());
    canvas.dispose();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(image, "png", stream);
    }
    return out.toByteArray();
  }

  /** Returns a power of ten with two digits: as 0.032 or 320, and beyond those as 3.2 × 10⁻⁸. */
  static String power(double exponent) {
    BigDecimal value =
        new BigDecimal(Math.pow(10, exponent)).round(new MathContext(2)).stripTrailingZeros();
    int order = value.precision() - value.scale() - 1;
    if (order >= -3 && order <= 4) {
      return value.toPlainString();
    }
    String factor = value.movePointLeft(order).stripTrailingZeros().toPlainString();
    StringBuilder label = new StringBuilder(factor.equals("1") ? "10" : factor + " × 10");
    Integer.toString(order)
        .chars()
        .forEach(c -> label.append(c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(c - '0')));
    return label.toString();
  }
}
