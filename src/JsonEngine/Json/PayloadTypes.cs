using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using JsonEngine.CompilerServices;

namespace JsonEngine.Json;

/// <summary>Finds the serializer of a payload type: the user's first, then those of primitives and generated records.</summary>
internal static class PayloadTypes
{
    private static readonly IJsonTypeInfoResolver Known = JsonTypeInfoResolver.Combine(new PrimitiveTypes(), GeneratedTypes.Resolver);
    private static readonly JsonSerializerOptions KnownOptions = ReadOnly(new() { TypeInfoResolver = Known });
    private static readonly ConditionalWeakTable<IJsonTypeInfoResolver, JsonSerializerOptions> UserOptions = [];
    private static readonly ConditionalWeakTable<JsonSerializerOptions, Caller> Callers = [];

    /// <summary>A resolver that keeps the naming policy and converters of a serializer call.</summary>
    public static IJsonTypeInfoResolver From(JsonSerializerOptions options) =>
        Callers.GetValue(options, static options => new Caller(options));

    public static JsonSerializerOptions OptionsFor(IJsonTypeInfoResolver? payloads) =>
        payloads is null ? KnownOptions : UserOptions.GetValue(payloads, CreateOptions);

    public static JsonTypeInfo<T> Get<T>(IJsonTypeInfoResolver? payloads)
    {
        return OptionsFor(payloads).TryGetTypeInfo(typeof(T), out var typeInfo)
            ? (JsonTypeInfo<T>)typeInfo
            : throw new JsonEngineException(
                $"No serializer is known for the payload type {typeof(T)}. Name it in a JsonSerializerContext with [JsonSerializable], " +
                "and pass that context as the payload resolver.");
    }

    // A context's own options hold its naming policy and converters.
    private static JsonSerializerOptions CreateOptions(IJsonTypeInfoResolver payloads) =>
        ReadOnly(new((payloads as JsonSerializerContext)?.Options ?? (payloads as Caller)?.Options ?? KnownOptions)
        {
            TypeInfoResolver = JsonTypeInfoResolver.Combine(payloads, Known),
        });

    private static JsonSerializerOptions ReadOnly(JsonSerializerOptions options)
    {
        options.MakeReadOnly();
        return options;
    }

    private sealed record Caller(JsonSerializerOptions Options) : IJsonTypeInfoResolver
    {
        public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) => Options.TypeInfoResolver?.GetTypeInfo(type, options);
    }
}
