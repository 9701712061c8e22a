using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

/// <summary>The serializer contexts of all generated records, so that one can be read as a payload with no reflection.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GeneratedTypes
{
    private static readonly Lock Gate = new();
    private static Func<IJsonTypeInfoResolver>[] s_contexts = [];

    internal static IJsonTypeInfoResolver Resolver { get; } = new AnyContext();

    /// <summary>Adds a context. It is not created until a payload needs it.</summary>
    public static void Register(Func<IJsonTypeInfoResolver> context)
    {
        lock (Gate)
        {
            s_contexts = [.. s_contexts, context];
        }
    }

    /// <summary>Describes a generated record to System.Text.Json.</summary>
    public static JsonTypeInfo<T> Describe<T>(JsonSerializerOptions options)
        where T : IJsonRecord<T> => JsonMetadataServices.CreateValueInfo<T>(options, new RecordConverter<T>());

    /// <summary>Describes a generated record with payloads to System.Text.Json.</summary>
    public static JsonTypeInfo<T> DescribeWith<T>(IJsonTypeInfoResolver? payloads)
        where T : IJsonRecord<T> => Describe<T>(PayloadTypes.OptionsFor(payloads));

    private sealed class AnyContext : IJsonTypeInfoResolver
    {
        public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) =>
            Volatile.Read(ref s_contexts)
                .Select(context => context().GetTypeInfo(type, options))
                .FirstOrDefault(found => found is not null);
    }
}
