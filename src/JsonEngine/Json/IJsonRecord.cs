using System.ComponentModel;

namespace JsonEngine.CompilerServices;

/// <summary>A record that was generated from an object in a schema.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IJsonRecord
{
    /// <summary>Writes the record as one JSON object.</summary>
    void WriteTo(EventWriter writer);
}

/// <summary>A generated record that can also be read.</summary>
/// <typeparam name="TSelf">The record.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IJsonRecord<TSelf> : IJsonRecord
    where TSelf : IJsonRecord<TSelf>
{
    /// <summary>Reads the object that the reader stands on.</summary>
    static abstract TSelf Read(ref EventReader reader);
}
