using System.ComponentModel;
using System.Text.Json.Serialization.Metadata;
using JsonEngine.CompilerServices;

namespace JsonEngine;

/// <summary>The record that is generated for the root of a schema. One event is one line of a JSONL file.</summary>
/// <typeparam name="TSelf">The record.</typeparam>
public interface IEvent<TSelf> : IJsonRecord<TSelf>
    where TSelf : IEvent<TSelf>
{
    /// <summary>The schema that the record was generated from.</summary>
    static abstract EventSchema Schema { get; }

    /// <summary>Reads an event. This checks types and required properties; validation checks all else.</summary>
    /// <param name="utf8Json">One JSON object.</param>
    /// <param name="payloads">Serializes payloads of your own types: usually a <c>JsonSerializerContext</c>.</param>
    /// <exception cref="JsonEngineException">The text is not JSON, or does not have the shape of the event.</exception>
    static abstract TSelf Parse(ReadOnlySpan<byte> utf8Json, IJsonTypeInfoResolver? payloads = null);

    /// <summary>
    /// Whether the compiled checks prove the event valid. False means that it is invalid or uses a keyword that they leave to
    /// the schema's validator, which then has the last word.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    bool IsProvenValid();
}
