using System.Text.Json.Serialization;

namespace CustomSchema;

/// <summary>A payload type of your own. It needs a serializer context, which a generated record does not.</summary>
internal sealed record Question(string Text, int MaxSteps);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Question))]
internal sealed partial class Payloads : JsonSerializerContext;
