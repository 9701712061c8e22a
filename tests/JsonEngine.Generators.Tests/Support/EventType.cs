using System.Reflection;
using System.Text;
using System.Text.Json;
using JsonEngine.CompilerServices;

namespace JsonEngine.Generators.Tests;

/// <summary>What a generated event made of a document.</summary>
internal sealed record Reading(object Record, string Json, bool IsProvenValid, IReadOnlyList<ValidationError> Errors);

/// <summary>A generated event, used without naming its type.</summary>
internal abstract class EventType
{
    public abstract EventSchema Schema { get; }

    public static Dictionary<string, EventType> AllIn(Assembly assembly) => assembly.GetExportedTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IJsonRecord)))
        .Select(type =>
            type.IsGenericTypeDefinition ? type.MakeGenericType([.. type.GetGenericArguments().Select(_ => typeof(JsonElement))]) : type)
        .Where(type => type.GetInterfaces().Any(face => face.Name == typeof(IEvent<>).Name && face.GenericTypeArguments[0] == type))
        .Select(type => (EventType)Activator.CreateInstance(typeof(Of<>).MakeGenericType(type))!)
        .ToDictionary(type => type.Schema.Name);

    public abstract Reading Read(string json);

    public Reading? TryRead(string json)
    {
        try
        {
            return Read(json);
        }
        catch (JsonEngineException error) when (error is not SchemaException)
        {
            return null;
        }
    }

    public void AssertRoundTrips(string json)
    {
        var reading = Read(json);
        Assert.Empty(Schema.Validator.Validate(json));
        Assert.Empty(reading.Errors);
        Assert.True(
            JsonElement.DeepEquals(JsonElement.Parse(json), JsonElement.Parse(reading.Json)),
            $"{json}\nwas written back as\n{reading.Json}");

        object again = Read(reading.Json).Record;
        Assert.Equal(reading.Record, again);
        Assert.Equal(reading.Record.GetHashCode(), again.GetHashCode());
    }

    private sealed class Of<T> : EventType
        where T : IEvent<T>
    {
        public override EventSchema Schema => T.Schema;

        public override Reading Read(string json)
        {
            var record = T.Parse(Encoding.UTF8.GetBytes(json));
            return new(record, record.ToJson(), record.IsProvenValid(), record.Validate());
        }
    }
}
