using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>A schema as it is written. Reads its keywords, and refuses one of the wrong kind at its line and column.</summary>
internal readonly struct SchemaSource(SchemaDocument document, TapeValue value)
{
    public SchemaDocument Document => document;

    public TapeValue Value => value;

    public SchemaSource At(TapeValue part) => new(document, part);

    public TapeValue? Get(string keyword, JsonKinds kinds = JsonKinds.Any) =>
        value.Find(Encoding.UTF8.GetBytes(keyword)) is { } found ? Expect(found, kinds, $"\"{keyword}\"") : null;

    public bool HasAny(params string[] keywords)
    {
        SchemaSource source = this;
        return keywords.Any(keyword => source.Get(keyword) is not null);
    }

    public TapeValue Expect(TapeValue part, JsonKinds kinds, string subject) => part.Is(kinds)
        ? part
        : throw document.Error(part, $"{subject} must be {TypeNames.Describe(kinds)}, not {TypeNames.Describe(part)}.");

    public List<TapeValue> ItemsOf(string keyword) => Get(keyword, JsonKinds.Array)?.Items.ToList() ?? [];

    public List<TapeValue> KeysOf(string keyword) => Get(keyword, JsonKinds.Object)?.Keys.ToList() ?? [];

    public List<string> Names(TapeValue? array)
    {
        SchemaSource source = this;
        List<TapeValue> items = array?.Items.ToList() ?? [];
        return [.. items.Select(item => source.Expect(item, JsonKinds.String, "A property name").GetString()).Distinct()];
    }

    public CountRange Range(string minKeyword, string maxKeyword, int defaultMin = 0) =>
        new(Count(minKeyword) ?? defaultMin, Count(maxKeyword) ?? int.MaxValue);

    private int? Count(string keyword) => Get(keyword, JsonKinds.Integer) switch
    {
        null => null,
        { Number.Sign: < 0 } count => throw document.Error(count, $"\"{keyword}\" must not be negative."),
        { } count =>
            int.TryParse(count.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out int number) ? number : int.MaxValue,
    };
}
