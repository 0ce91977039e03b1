package org.tangentia.app.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tangentia.run.Result;

/** Writes a result as one JSON object. A number that is not finite is {@code null}. */
final class ResultJson {
  private ResultJson() {}

  static void write(Result result, Timing timing, PrintWriter out) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("status", result.status().toString());
    fields.put("message", result.message());
    fields.put("cost", result.cost());
    fields.put("gradientNorm", result.gradientNorm());
    fields.put("manifoldError", result.manifoldError());
    fields.put("iterations", result.iterations());
    fields.put("backtracks", result.backtracks());
    fields.put("retractions", result.retractions());
    fields.put("ambientEvaluations", result.ambientEvaluations());
    fields.put("costEvaluations", result.costEvaluations());
    fields.put("gradientEvaluations", result.gradientEvaluations());
    fields.put("hessianProducts", result.hessianProducts());
    fields.put("matrixProducts", result.matrixProducts());
    fields.put("seconds", timing.median());
    if (timing.isRepeated()) {
      fields.put("firstSeconds", timing.first());
    }
    fields.put("method", result.method());
    fields.put("backend", result.backend());
    fields.put("details", result.details());

    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      write(fields, json);
    }
    out.println();
  }

  private static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        json.writeFieldName(field.getKey().toString());
        write(field.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object element : list) {
        write(element, json);
      }
      json.writeEndArray();
    } else if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
      json.writeNull();
    } else if (value instanceof Number || value instanceof Boolean) {
      json.writeObject(value);
    } else {
      json.writeString(String.valueOf(value));
    }
  }
}
