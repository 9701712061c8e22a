using System.Globalization;
using System.Text;

namespace JsonEngine.Analyzers;

/// <summary>
/// The JSON that a C# value will be written as, as far as the compiler can tell. A part that is only known at run time
/// is written as null, and nothing that the validator says of it counts.
/// </summary>
internal sealed class ConstantJson
{
    private const string UnixTimeOfMinValue = "-62135596800";

    // By JSON pointer. IsWhole is false for an array with an unknown part.
    private readonly Dictionary<string, (IOperation Value, bool IsWhole)> _parts = [];
    private readonly bool _timesAreUnix;

    public ConstantJson(IOperation value, bool timesAreUnix)
    {
        _timesAreUnix = timesAreUnix;
        Text = Write(value, "");
    }

    public string Text { get; }

    /// <summary>The expressions that are known, arrays and their items alike.</summary>
    public IEnumerable<IOperation> Parts => _parts.Values.Select(part => part.Value);

    /// <summary>The JSON of a constant string, number or boolean.</summary>
    public static string? OfScalar(IOperation operation) => operation.Unwrap() switch
    {
        { Type.TypeKind: TypeKind.Enum } => null,
        IFieldReferenceOperation { Field: { Name: nameof(string.Empty), ContainingType.SpecialType: SpecialType.System_String } } => "\"\"",
        { ConstantValue.Value: string text } => Quote(text),
        { ConstantValue.Value: bool flag } => flag ? "true" : "false",
        { ConstantValue.Value: float or double } number =>
            number.AsNumber() is { } real && IsFinite(real) ? OperationShapes.Show(real) : null,
        { ConstantValue.Value: IFormattable number } => number.ToString(null, CultureInfo.InvariantCulture),
        _ => null,
    };

    public static bool IsFinite(double number) => !double.IsNaN(number) && !double.IsInfinity(number);

    /// <summary>The expression that an error is about, or null when the error rests on something unknown.</summary>
    public IOperation? Blame(ValidationError error) =>
        _parts.TryGetValue(error.Pointer, out var part) && (part.IsWhole || error.Keyword is "minItems" or "maxItems") ? part.Value : null;

    private static bool IsEarliestTime(IOperation value) => value.Type?.Name == nameof(DateTimeOffset)
        && value is IDefaultValueOperation or IFieldReferenceOperation { Field: { Name: "MinValue", ContainingType.Name: nameof(DateTimeOffset) } };

    private static string Quote(string text)
    {
        var json = new StringBuilder("\"");
        foreach (char character in text)
        {
            json.Append(character is < ' ' or '"' or '\\' ? $@"\u{(int)character:X4}" : character.ToString());
        }

        return json.Append('"').ToString();
    }

    private string Write(IOperation value, string pointer)
    {
        if (value.AsItems() is { } items)
        {
            string[] texts = [.. items.Select((item, index) => Write(item, $"{pointer}/{index}"))];
            _parts[pointer] = (value, Enumerable.Range(0, items.Count).All(index => IsWhole($"{pointer}/{index}")));
            return $"[{string.Join(",", texts)}]";
        }

        string? scalar = _timesAreUnix && IsEarliestTime(value.Unwrap()) ? UnixTimeOfMinValue : OfScalar(value);
        if (scalar is not null || value.AsNumber() is not null)
        {
            _parts[pointer] = (value, IsWhole: scalar is not null);
        }

        return scalar ?? "null";
    }

    private bool IsWhole(string pointer) => _parts.TryGetValue(pointer, out var part) && part.IsWhole;
}
