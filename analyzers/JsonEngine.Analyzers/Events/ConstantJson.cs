using System.Globalization;
using JsonEngine.Validation;

namespace JsonEngine.Analyzers;

/// <summary>
/// The JSON that a C# value will be written as, as far as the compiler can tell. A part that is only known at run time
/// is written as null, and nothing that the validator says of it counts.
/// </summary>
internal sealed class ConstantJson
{
    private const string UnixTimeOfMinValue = "-62135596800";
    private const int MaxVariants = 64;

    private readonly Dictionary<string, Part> _parts = [];
    private readonly List<(IOperation Choice, IOperation Arm)> _untaken = [];
    private readonly Dictionary<SyntaxNode, IOperation> _taken;
    private readonly IPropertySymbol _property;
    private readonly bool _timesAreUnix;

    private ConstantJson(IPropertySymbol property, IOperation value, Dictionary<SyntaxNode, IOperation> taken)
    {
        (_property, _taken) = (property, taken);
        _timesAreUnix = property.Constraints()?.Contains($"\"{StringFormat.UnixTime}\"") == true;
        Text = Write(value, property.OriginalDefinition.Type.TypeKind == TypeKind.TypeParameter ? null : property.Type, "", variable: null);
    }

    /// <summary>How much is known of a collection.</summary>
    private enum Extent
    {
        /// <summary>There may be more in it.</summary>
        Open,
        Counted,
        Whole,
    }

    public string Text { get; }

    /// <summary>Whether <see cref="Text"/> is all of the value.</summary>
    public bool IsWhole => ExtentOf("") == Extent.Whole;

    /// <summary>The known parts that no event can hold, whatever its schema says.</summary>
    public List<(IOperation Place, string Problem)> Unwritable { get; } = [];

    public bool IsUnknown => _parts.Count == 0;

    public static ConstantJson Of(IPropertySymbol property, IOperation value) => new(property, value, []);

    /// <summary>The value with every choice in it unknown, and then with each arm of each choice taken in turn.</summary>
    public static List<ConstantJson> Variants(IPropertySymbol property, IOperation value)
    {
        List<ConstantJson> variants = [Of(property, value)];
        HashSet<SyntaxNode> tried = [];
        for (int i = 0; i < variants.Count && variants.Count < MaxVariants; i++)
        {
            ConstantJson variant = variants[i];
            variants.AddRange(variant._untaken.Where(way => tried.Add(way.Arm.Syntax))
                .Select(way => new ConstantJson(property, value, new(variant._taken) { [way.Choice.Syntax] = way.Arm })));
        }

        return variants;
    }

    /// <summary>The JSON of a constant string, number or boolean, or of a member of a generated enum.</summary>
    public static string? OfScalar(IOperation operation) => operation.Resolve() switch
    {
        { Type: { TypeKind: TypeKind.Enum } type, ConstantValue.Value: var number } => MemberOf(type, number) is not { } member ? null
            : member.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.Name == "JsonStringEnumMemberNameAttribute")
                .StringArgument(0) is { } name ? JsonPrinter.Quote(name)
            : Convert.ToString(number, CultureInfo.InvariantCulture),
        IFieldReferenceOperation { Field: { Name: nameof(string.Empty), ContainingType.SpecialType: SpecialType.System_String } } => "\"\"",
        { ConstantValue.Value: string text } => JsonPrinter.Quote(text),
        { ConstantValue.Value: bool flag } => flag ? "true" : "false",
        { ConstantValue.Value: float or double } number =>
            number.AsNumber() is { } real && IsFinite(real) ? OperationShapes.Show(real) : null,
        { ConstantValue.Value: IFormattable number } => number.ToString(null, CultureInfo.InvariantCulture),
        _ => null,
    };

    public static bool IsFinite(double number) => !double.IsNaN(number) && !double.IsInfinity(number);

    public static bool IsNull(IOperation value) =>
        value.Resolve() is { ConstantValue: { HasValue: true, Value: null } } or IDefaultValueOperation { Type.Name: nameof(Nullable) };

    /// <summary>The expression that an error is about, or null when the error rests on something unknown.</summary>
    public IOperation? Blame(ValidationError error) => !_parts.TryGetValue(error.Pointer, out Part? part) ? null : error.Keyword switch
    {
        "propertyNames" => part.Key,
        "maxItems" or "maxProperties" => part.Place,
        "minItems" or "minProperties" => part.Extent >= Extent.Counted ? part.Place : null,
        _ => part.Extent == Extent.Whole ? part.Place : null,
    };

    private static IFieldSymbol? MemberOf(ITypeSymbol type, object? number) =>
        type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(member => member.HasConstantValue && Equals(member.ConstantValue, number));

    private static bool IsEarliestTime(IOperation value) => value.Type?.Name == nameof(DateTimeOffset)
        && value is IDefaultValueOperation
            or IFieldReferenceOperation { Field: { Name: "MinValue", ContainingType.Name: nameof(DateTimeOffset) } };

    private static string? WhyUnwritable(IOperation value, ITypeSymbol type) => value.AsNumber() switch
    {
        null => IsNull(value) && type is { IsReferenceType: true, NullableAnnotation: NullableAnnotation.NotAnnotated }
            ? "It must not be null."
            : null,
        { } number when value.Type is { TypeKind: TypeKind.Enum } choices =>
            MemberOf(choices, value.ConstantValue.Value) is null
                ? $"{OperationShapes.Show(number)} is not a member of {choices.Name}."
                : null,
        { } number => IsFinite(number) ? null : $"{OperationShapes.Show(number)} is not a number that JSON can hold.",
    };

    /// <param name="written">The expression.</param>
    /// <param name="type">What the record declares; null for a payload, which is up to the user's serializer.</param>
    /// <param name="pointer">Where it goes.</param>
    /// <param name="variable">The variable through which it came. A fault is shown there, since other uses of it may be right.</param>
    private string Write(IOperation written, ITypeSymbol? type, string pointer, IOperation? variable)
    {
        IOperation value = written.Resolve();
        variable ??= value == written.Unwrap() ? null : written;
        IOperation place = variable ?? written;
        if (value.Arms() is { } arms)
        {
            _untaken.AddRange(_taken.ContainsKey(value.Syntax) ? [] : arms.Select(arm => (value, arm)));
            return _taken.TryGetValue(value.Syntax, out IOperation? taken) ? Write(taken, type, pointer, variable) : "null";
        }

        ITypeSymbol? inner = (type as INamedTypeSymbol)?.TypeArguments.LastOrDefault();
        if (value.AsSomeItems() is var (items, hasSpread))
        {
            string[] texts = [.. items.Select((item, index) => Write(item, inner, $"{pointer}/{index}", variable))];
            _parts[pointer] = new(
                place, ExtentOf(items.Select((_, index) => $"{pointer}/{index}"), hasSpread || written.MayGrow(_property)));
            return $"[{string.Join(",", texts)}]";
        }

        if (value.AsEntries() is { } entries)
        {
            return WriteEntries(entries, inner, pointer, variable, place, written.MayGrow(_property));
        }

        if (type is not null && WhyUnwritable(value, type) is { } problem)
        {
            Unwritable.Add((place, problem));
        }

        string? scalar = _timesAreUnix && IsEarliestTime(value) ? UnixTimeOfMinValue : OfScalar(value);
        if (scalar is not null)
        {
            _parts[pointer] = new(place, Extent.Whole);
        }

        return scalar ?? "null";
    }

    private string WriteEntries(
        List<(IOperation Key, IOperation Value)> entries, ITypeSymbol? type, string pointer, IOperation? variable, IOperation place,
        bool mayGrow)
    {
        List<(string Key, string Json)> members = [];
        foreach ((IOperation key, IOperation value) in entries)
        {
            // A key that is not known stands in under a name of its own. Of a repeated one, the last counts.
            string? known = key.Resolve().ConstantValue.Value as string;
            string name = known ?? $"\0{members.Count}", within = $"{pointer}/{JsonPointers.Escape(name)}";
            _parts.Remove(within);
            members.Add((name, Write(value, type, within, variable)));
            Part part = _parts.TryGetValue(within, out Part? written) ? written : new(value, Extent.Open);
            _parts[within] = part with { Key = known is null ? null : variable ?? key };
            mayGrow |= known is null;
        }

        _parts[pointer] = new(place, ExtentOf(members.Select(member => $"{pointer}/{JsonPointers.Escape(member.Key)}"), mayGrow));
        return JsonPrinter.Object(members);
    }

    private Extent ExtentOf(string pointer) => _parts.TryGetValue(pointer, out Part? part) ? part.Extent : Extent.Open;

    private Extent ExtentOf(IEnumerable<string> children, bool isOpen) =>
        isOpen ? Extent.Open : children.All(child => ExtentOf(child) == Extent.Whole) ? Extent.Whole : Extent.Counted;

    /// <summary>What is known at one JSON pointer, and where a fault in it, or in its key, is shown.</summary>
    private sealed record Part(IOperation Place, Extent Extent, IOperation? Key = null);
}
