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

    public abstract Type Record { get; }

    /// <summary>Loads lines into the event's store, skipping bad ones, and reads every row back as JSON.</summary>
    public abstract (List<string> Rows, ReadReport Report) Load(IEnumerable<string> lines);

    /// <summary>The C# type at a path of properties, in which a list stands for its items.</summary>
    public Type TypeOf(string path) => path.Split('.').Aggregate(Record, (type, name) =>
        (type.Name == "IReadOnlyList`1" ? type.GenericTypeArguments[0] : type).GetProperty(name)?.PropertyType
        ?? throw new ArgumentException($"{type} has no property {name}."));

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

        public override Type Record => typeof(T);

        public override (List<string> Rows, ReadReport Report) Load(IEnumerable<string> lines)
        {
            Type type = typeof(T).Assembly.GetType($"{typeof(T).Namespace}.{typeof(T).Name.Split('`')[0]}Store", throwOnError: true)!;
            var text = new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line}\n"))));
            object store = type.BaseType!.GetMethod("FromJsonl", [typeof(Stream), typeof(ReadOptions)])!
                .Invoke(null, [text, new ReadOptions { SkipBadLines = true }])!;
            return ([.. ((IEnumerable<T>)store).Select(record => record.ToJson())],
                (ReadReport)type.GetProperty("Report")!.GetValue(store)!);
        }

        public override Reading Read(string json)
        {
            var record = T.Parse(Encoding.UTF8.GetBytes(json));
            return new(record, record.ToJson(), record.IsProvenValid(), record.Validate());
        }
    }
}
