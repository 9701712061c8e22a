global using Call = JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>;
global using Calls = JsonEngine.Query<
    JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>,
    JsonEngine.EngineExecutionColumns,
    JsonEngine.EngineExecutionRow>;
global using Spans = JsonEngine.Query<JsonEngine.Tracing.TraceSpan, JsonEngine.Tracing.TraceSpanColumns, JsonEngine.Tracing.TraceSpanRow>;
