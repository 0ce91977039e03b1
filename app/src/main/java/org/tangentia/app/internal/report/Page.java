package org.tangentia.app.internal.report;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tangentia.internal.catalog.Release;

/** An HTML page with no script and no outside resource. All text that it is given is escaped. */
public final class Page {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1120px; margin: 2em auto; padding: 0 1em }
      h2 { margin: 1.4em 0 .4em; font-size: 1.15em }
      img, svg { width: 50%; vertical-align: top }
      @media (max-width: 800px) { img, svg { width: 100% } }
      footer { margin-top: 2em; color: #5a6472 }
      div { overflow-x: auto }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { text-align: left; vertical-align: top; padding: .15em 1.4em .15em 0; border-bottom: 1px solid #e3e7ec; white-space: pre-wrap }
      span { white-space: nowrap }
      </style>
      """;

  /** A browser would break a name at its hyphens. A longer word may be a path or a list. */
  private static final Pattern NAME = Pattern.compile("(?<!\\S)(?=\\S{1,40}+(?!\\S))\\S*-\\S*");

  private final StringBuilder html = new StringBuilder(HEAD);

  public Page(String title) {
    element("title", title);
    html.append("</head><body>\n");
    element("h1", title);
  }

  static String escaped(Object text) {
    return com.google.common.html.HtmlEscapers.htmlEscaper().escape(String.valueOf(text));
  }

  private Page element(String tag, Object text) {
    html.append('<')
        .append(tag)
        .append('>')
        .append(escaped(text))
        .append("</")
        .append(tag)
        .append(">\n");
    return this;
  }

  public Page heading(String text) {
    return element("h2", text);
  }

  public Page paragraph(String text) {
    return element("p", text);
  }

  /** Adds a table whose first row is its header. */
  public Page table(List<? extends List<?>> rows) {
    html.append("<div><table>\n");
    for (int i = 0; i < rows.size(); i++) {
      html.append("<tr>");
      for (Object cell : rows.get(i)) {
        String tag = i == 0 ? "th" : "td";
        String text = NAME.matcher(escaped(cell)).replaceAll("<span>$0</span>");
        html.append("<%s>%s</%1$s>\n".formatted(tag, text));
      }
      html.append("</tr>\n");
    }
    html.append("</table></div>\n");
    return this;
  }

  public Page configuration(Map<String, String> keys) {
    return heading("Effective configuration")
        .table(
            Stream.concat(
                    Stream.of(List.of("key", "value")),
                    keys.entrySet().stream().map(key -> List.of(key.getKey(), key.getValue())))
                .toList());
  }

  public Page plot(Plot plot) {
    if (plot.isEmpty()) {
      return this;
    }
    try {
      String drawing = Base64.getEncoder().encodeToString(plot.png());
      html.append("<img alt=\"")
          .append(escaped(plot.title()))
          .append("\" src=\"data:image/png;base64,")
          .append(drawing)
          .append("\">");
      return this;
    } catch (IOException | RuntimeException | LinkageError | InternalError e) {
      return paragraph(
          "The plot \""
              + plot.title()
              + "\" could not be drawn. Java needs fontconfig and one font for it. "
              + e);
    }
  }

  Page drawing(Trajectory trajectory) {
    html.append(trajectory.svg().strip());
    return this;
  }

  public void write(OutputStream out) throws IOException {
    out.write(
        (html + "\n<footer>Tangentia " + Release.version() + "</footer>\n</body></html>\n")
            .getBytes(StandardCharsets.UTF_8));
  }
}
