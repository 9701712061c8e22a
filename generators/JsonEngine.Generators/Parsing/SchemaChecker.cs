using System.Text.RegularExpressions;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Parsing;

/// <summary>Finds what is wrong with a schema and all that it refers to. Later stages rely on a schema that has passed.</summary>
internal sealed class SchemaChecker(References references)
{
    private const int MaxChain = 200;

    private static readonly string[] TypeNames = ["array", "boolean", "integer", "null", "number", "object", "string"];

    private readonly List<Problem> _problems = [];
    private readonly HashSet<JsonValue> _endSomewhere = [];

    public IReadOnlyList<Problem> Check(JsonValue root)
    {
        HashSet<JsonValue> seen = [];
        var pending = new Queue<JsonValue>([root]);
        while (pending.Count > 0)
        {
            var schema = pending.Dequeue();
            if (seen.Add(schema) && CheckSchema(schema))
            {
                foreach (var next in Keywords.Subschemas(schema).Append(references.TargetOf(schema)).OfType<JsonValue>())
                {
                    pending.Enqueue(next);
                }
            }
        }

        return _problems;
    }

    private static bool AreStrings(JsonValue value) =>
        value.Kind == JsonKind.Array && value.Children.All(item => item.Kind == JsonKind.String);

    /// <summary>What the keyword's value should have been, or null when it is fine.</summary>
    private static string? Expectation(JsonValue keyword) => Keywords.FormOf(keyword.Key) switch
    {
        KeywordForm.Schemas when keyword is not { Kind: JsonKind.Array, Children.Count: > 0 } => "an array of one or more schemas",
        KeywordForm.SchemaMap or KeywordForm.Dependencies when keyword.Kind != JsonKind.Object => "an object",
        KeywordForm.Dependencies when keyword.Children.Any(item => item.Kind == JsonKind.Array && !AreStrings(item)) =>
            "lists of property names",
        KeywordForm.Types when !(keyword.Kind == JsonKind.Array ? keyword.Children : [keyword]).All(name => TypeNames.Contains(name.AsString)) =>
            $"one or more of {string.Join(", ", TypeNames)}",
        KeywordForm.Strings when !AreStrings(keyword) => "an array of property names",
        KeywordForm.String or KeywordForm.Pattern when keyword.Kind != JsonKind.String => "a string",
        KeywordForm.Number when keyword.Kind != JsonKind.Number => "a number",
        KeywordForm.NumberOrFlag when keyword.Kind is not (JsonKind.Number or JsonKind.Boolean) => "a number",
        KeywordForm.Number when keyword is { Key: "multipleOf", AsDecimal: <= 0 } => "greater than 0",
        KeywordForm.Count when keyword.AsInteger is not >= 0 => "a whole number that is not negative",
        KeywordForm.Boolean when keyword.Kind != JsonKind.Boolean => "true or false",
        KeywordForm.Array when keyword.Kind != JsonKind.Array => "an array",
        KeywordForm.Array when keyword.Key == "x-references"
            && !keyword.Children.All(item => IsPointer(item["from"]) && IsPointer(item["to"])) =>
            "an array of objects whose \"from\" and \"to\" are JSON pointers",
        _ => null,
    };

    private static bool IsPointer(JsonValue? value) => value?.AsString is ['/', ..];

    private bool CheckSchema(JsonValue schema)
    {
        if (schema.Kind is not (JsonKind.Object or JsonKind.Boolean))
        {
            Report(schema, "A schema must be an object, true or false.");
            return false;
        }

        int before = _problems.Count;
        foreach (var keyword in schema.Children)
        {
            CheckKeyword(keyword);
        }

        if (schema["$ref"] is { AsString: { } reference } place)
        {
            if (references.TargetOf(schema) is null)
            {
                string message = reference.StartsWith("#", StringComparison.Ordinal)
                    ? $"\"{reference}\" is not in this file."
                    : $"\"{reference}\" is not among the project's JsonEngineSchema items. Nothing is fetched: add a copy as an item.";
                _problems.Add(Problem.At(place, Problems.UnresolvedReference, message));
            }
            else if (!Ends(schema, []))
            {
                Report(
                    place,
                    $"\"{reference}\" leads round in a circle, or through more than {MaxChain} schemas, without entering the value.");
            }
        }

        return _problems.Count == before;
    }

    private void CheckKeyword(JsonValue keyword)
    {
        if (Expectation(keyword) is { } expected)
        {
            Report(keyword, $"\"{keyword.Key}\" must be {expected}.");
        }
        else if (Keywords.FormOf(keyword.Key) == KeywordForm.Unsupported && !keyword.IsTrue)
        {
            Report(keyword, $"\"{keyword.Key}\" is not supported, and ignoring it would let invalid events pass.");
        }
        else if (keyword.Key == "$schema" && Keywords.Declares(keyword, "draft-03"))
        {
            Report(keyword, "Draft 3 is not supported. Use draft-07 or 2020-12.");
        }
        else if (keyword.Key == "pattern")
        {
            CheckPattern(keyword, keyword.Text);
        }
        else if (keyword.Key == "patternProperties")
        {
            keyword.Children.ForEach(member => CheckPattern(member, member.Key));
        }
    }

    private void CheckPattern(JsonValue place, string pattern)
    {
        try
        {
            _ = new Regex(EcmaRegex.ToDotNet(pattern));
        }
        catch (ArgumentException)
        {
            Report(place, $"\"{pattern}\" is not a valid regular expression.");
        }
    }

    /// <summary>Whether following all that applies to the same value comes to an end.</summary>
    private bool Ends(JsonValue schema, HashSet<JsonValue> path)
    {
        if (_endSomewhere.Contains(schema))
        {
            return true;
        }

        if (path.Count == MaxChain || !path.Add(schema))
        {
            return false;
        }

        bool ends = Keywords.Subschemas(schema)
            .Where(next =>
                (next.Parent == schema ? next : next.Parent!).Key is "allOf" or "anyOf" or "oneOf" or "not" or "if" or "then" or "else")
            .Append(references.TargetOf(schema))
            .All(next => next is null || Ends(next, path));
        path.Remove(schema);
        if (ends)
        {
            _endSomewhere.Add(schema);
        }

        return ends;
    }

    private void Report(JsonValue place, string message) => _problems.Add(Problem.At(place, Problems.InvalidSchema, message));
}
