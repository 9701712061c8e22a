using System.Text;
using System.Text.Json.Serialization.Metadata;
using JsonEngine.CompilerServices;

namespace JsonEngine;

/// <summary>What every event can do.</summary>
public static class EventExtensions
{
    /// <summary>Every way in which the event breaks its schema: the errors that its JSON gets from the schema's validator.</summary>
    /// <param name="value">The event.</param>
    /// <param name="payloads">Serializes payloads of your own types: usually a <c>JsonSerializerContext</c>.</param>
    /// <returns>An empty list when the event is valid.</returns>
    public static IReadOnlyList<ValidationError> Validate<TEvent>(this IEvent<TEvent> value, IJsonTypeInfoResolver? payloads = null)
        where TEvent : IEvent<TEvent>
    {
        if (value.IsProvenValid())
        {
            return [];
        }

        var writer = EventWriter.Rent(payloads);
        value.WriteTo(writer);
        var errors = TEvent.Schema.Validator.Validate(writer.WrittenSpan);
        writer.Return();
        return errors;
    }

    /// <summary>The event as one line of JSON, with no line ending.</summary>
    /// <param name="value">The event.</param>
    /// <param name="payloads">Serializes payloads of your own types: usually a <c>JsonSerializerContext</c>.</param>
    /// <exception cref="JsonEngineException">A payload cannot be serialized.</exception>
    public static string ToJson<TEvent>(this IEvent<TEvent> value, IJsonTypeInfoResolver? payloads = null)
        where TEvent : IEvent<TEvent>
    {
        var writer = EventWriter.Rent(payloads);
        value.WriteTo(writer);
        string json = Encoding.UTF8.GetString(writer.WrittenSpan);
        writer.Return();
        return json;
    }

    /// <summary>Validates an event that has just been written as <paramref name="json"/>, without writing it again.</summary>
    internal static IReadOnlyList<ValidationError> ValidateWritten<TEvent>(this TEvent value, ReadOnlySpan<byte> json)
        where TEvent : IEvent<TEvent> => value.IsProvenValid() ? [] : TEvent.Schema.Validator.Validate(json);
}
