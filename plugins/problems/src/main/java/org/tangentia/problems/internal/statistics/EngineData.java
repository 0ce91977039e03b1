package org.tangentia.problems.internal.statistics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tangentia.spi.Columns;
import org.tangentia.spi.Data;
import org.tangentia.spi.Engine;
import org.tangentia.spi.Samples;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The rows that an objective's engine holds, with the passes that one solve has made over them. */
final class EngineData {
  static final Setting<Engine> ENGINE =
      Setting.engine(
              "engine",
              "where the data is kept and summed, such as spark. Left out, on this machine")
          .optional();

  final Samples samples;
  private final long passesAtStart;

  private EngineData(Samples samples) {
    this.samples = samples;
    this.passesAtStart = samples.passes();
  }

  /** Reads the data through the engine that the settings name, if they name one. */
  static Optional<EngineData> of(Settings settings, Setting<Data> data) {
    return settings
        .find(ENGINE)
        .map(
            engine ->
                new EngineData(
                    engine.read(
                        settings
                            .get(data)
                            .location()
                            .orElseThrow(
                                () ->
                                    settings.invalid(
                                        data,
                                        "must be one file or folder, for the engine to read")),
                        settings.find(Columns.SETTING).orElse(List.of()))));
  }

  /** Adds the number of passes over the data to the details, if there is an engine. */
  static Map<String, Object> withPasses(
      Optional<EngineData> engineData, Map<String, Object> details) {
    Map<String, Object> all = new LinkedHashMap<>(details);
    engineData.ifPresent(rows -> all.put("passes", rows.samples.passes() - rows.passesAtStart));
    return all;
  }
}
