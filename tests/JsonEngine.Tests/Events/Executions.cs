namespace JsonEngine.Tests.Events;

internal static class Executions
{
    public static EngineExecution<TInput, TOutput> Of<TInput, TOutput>(TInput input, TOutput output) => new()
    {
        TraceId = "t",
        TaskId = "chat",
        EngineId = "small",
        Timestamp = DateTimeOffset.FromUnixTimeSeconds(1_700_000_000),
        Input = input,
        Output = output,
        Metrics = new() { LatencyMs = 17, Success = true },
    };
}
