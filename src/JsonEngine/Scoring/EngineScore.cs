namespace JsonEngine.Tracing;

/// <summary>How one engine's calls were scored under one name.</summary>
/// <param name="EngineId">The engine.</param>
/// <param name="Name">What was judged.</param>
/// <param name="Count">The scores that count. That of a trace counts once for each engine that the trace called.</param>
/// <param name="Mean">Their mean.</param>
public sealed record EngineScore(string EngineId, string Name, long Count, double Mean);
