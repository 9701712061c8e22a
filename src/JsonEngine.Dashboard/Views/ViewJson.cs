using System.Text.Json.Serialization;
using JsonEngine.Dashboard.Web;

namespace JsonEngine.Dashboard.Views;

/// <summary>What a view is sent. Its times are unix seconds, and its durations milliseconds.</summary>
internal abstract record Answer
{
    public IReadOnlyList<string>? Warnings { get; set; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Overview))]
[JsonSerializable(typeof(FirstRange))]
[JsonSerializable(typeof(CallList))]
[JsonSerializable(typeof(FoundCalls))]
[JsonSerializable(typeof(RunList))]
[JsonSerializable(typeof(RunDetails))]
[JsonSerializable(typeof(Exploration))]
[JsonSerializable(typeof(Ranking))]
[JsonSerializable(typeof(Health))]
[JsonSerializable(typeof(Status))]
[JsonSerializable(typeof(NewScore))]
internal sealed partial class ViewJson : JsonSerializerContext;
