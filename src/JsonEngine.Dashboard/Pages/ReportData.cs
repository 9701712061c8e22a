using System.Text.Json.Serialization;
using JsonEngine.Dashboard.Figures;

namespace JsonEngine.Dashboard.Pages;

/// <summary>All that the report shows.</summary>
internal sealed record ReportData(
    string Source,
    long SkippedLines,
    CallFigures? Calls,
    IReadOnlyList<SlowCall> Slowest,
    IReadOnlyList<EngineRating> Ranking,
    TierCounts? Tiers);

internal sealed record TierCounts(long Gold, long Silver, long Bronze);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ReportData))]
internal sealed partial class ReportJson : JsonSerializerContext;
