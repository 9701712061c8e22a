using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using JsonEngine.Schemas;

namespace JsonEngine.Generators.Tests;

/// <summary>Schemas as other tools write them, with valid events. They are compiled once, together, under the second mapping.</summary>
internal static class ForeignSchemas
{
    public static readonly JsonSerializerOptions Web = new(
        JsonSerializerOptions.Web)
    { Converters = { new JsonStringEnumConverter<Mood>() } };

    private static readonly string Cases = Repository.PathOf("tests/JsonEngine.Generators.Tests/Cases");
    private static readonly string Exports = Repository.PathOf("tests/JsonEngine.Generators.Tests/Exports");

    private static readonly Visit[] Visits =
    [
        new() { Id = Guid.Empty, Owner = "ann", Count = 3, Price = 1234567890.123456789m, Level = Level.High,
            Pet = new Dog { Barks = true } },
        new()
        {
            Id = new("123e4567-e89b-42d3-a456-426614174000"), Owner = "bo", At = new(2026, 1, 2, 3, 4, 5, TimeSpan.FromHours(1)),
            Ratio = 0.5, Mood = Mood.Calm,
            Pet = new Cat { Name = "c", Lives = 9 }, Scores = new() { ["a"] = 1 }, Earlier = [new() { Id = Guid.Empty, Owner = "cy" }],
        },
    ];

    private static readonly Lazy<Dictionary<string, EventType>> Compiled = new(Compile);

    internal enum Level
    {
        Low,
        High = 5,
    }

    internal enum Mood
    {
        Wild,
        Calm,
    }

    public static Dictionary<string, EventType> Types => Compiled.Value;

    public static List<SchemaItem> Items { get; } =
    [
        .. Directory.GetFiles(Cases, "*.json", SearchOption.AllDirectories).Concat(Directory.GetFiles(Exports, "*.json"))
            .Select(path => new SchemaItem(path, File.ReadAllText(path)) { Namespace = NamespaceOf(path) }),
        new("/stj.json", Web.GetJsonSchemaAsNode(typeof(Visit)).ToJsonString()) { Namespace = "FromStj" },
        new("/exported.json", EventSchemaExporter.FromType<Visit>(Web).Text) { Namespace = "FromExporter" },
        new("/raw.json", NJsonSchema.JsonSchema.FromType<Visit>(new NJsonSchema.Generation.SystemTextJsonSchemaGeneratorSettings
        {
            SerializerOptions = JsonSerializerOptions.Web,
        }).ToJson()) { Namespace = "FromNJsonSchema" },
    ];

    public static SchemaItem Item(string name) => Items.Single(item => Path.GetFileNameWithoutExtension(item.Path) == name);

    public static string[] LinesOf(string name) => name is "stj" or "exported" or "raw"
        ? [.. Visits.Select(visit => name == "raw"
            ? JsonSerializer.Serialize(visit with { Pet = null }, JsonSerializerOptions.Web)
            : JsonSerializer.Serialize(visit, Web))]
        : File.ReadAllLines(Path.ChangeExtension(Item(name).Path, ".jsonl"));

    private static Dictionary<string, EventType> Compile() =>
        EventType.AllIn(Assembly.Load(GeneratorHost.Compile(new Project(Mapping: 2), Items)));

    private static string NamespaceOf(string path) => "Of" + string.Concat(Path.GetFileNameWithoutExtension(path).Where(char.IsLetter));

    internal sealed record Visit
    {
        public required Guid Id { get; init; }

        [MinLength(1)]
        public required string Owner { get; init; }

        public DateTimeOffset? At { get; init; }

        [Range(0, 99)]
        public int Count { get; init; }

        public double? Ratio { get; init; }

        public decimal Price { get; init; }

        public Level Level { get; init; }

        public Mood Mood { get; init; }

        public Pet? Pet { get; init; }

        public Dictionary<string, int>? Scores { get; init; }

        public List<Visit> Earlier { get; init; } = [];
    }

    [JsonDerivedType(typeof(Dog), "dog")]
    [JsonDerivedType(typeof(Cat), "cat")]
    internal abstract class Pet
    {
        public string? Name { get; init; }
    }

    internal sealed class Dog : Pet
    {
        public bool Barks { get; init; }
    }

    internal sealed class Cat : Pet
    {
        public int Lives { get; init; }
    }
}
