using System.ComponentModel;
using System.Text.Json;

namespace JsonEngine.CompilerServices;

/// <summary>
/// Reads and writes a property that is marked <c>x-expected</c>. Its key was free before the schema named it, so it may hold anything.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ExpectedMembers
{
    /// <summary>Reads the member as a record if it has that shape. Unless the record is all of it, it is an unknown key too.</summary>
    public static T? Read<T>(ref EventReader reader, ref OrderedDictionary<string, JsonElement>? unknown, Func<T, bool> isWhole)
        where T : class, IJsonRecord<T>
    {
        EventReader ahead = reader;
        T? value = null;
        try
        {
            value = ahead.Read<T>();
        }
        catch (JsonEngineException)
        {
            // It has another shape.
        }

        if (value is not null && isWhole(value))
        {
            reader = ahead;
        }
        else
        {
            reader.ReadEntry(ref unknown, static (ref reader) => reader.ReadJson());
        }

        return value;
    }

    /// <summary>The unknown keys, less one that has been written as a record.</summary>
    public static IReadOnlyDictionary<string, JsonElement> Without(
        IReadOnlyDictionary<string, JsonElement> unknown, string key, object? written) =>
        written is not null && unknown.ContainsKey(key)
            ? new OrderedDictionary<string, JsonElement>(unknown.Where(entry => entry.Key != key))
            : unknown;
}
