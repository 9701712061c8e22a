using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

// A lambda that must be called need only be called once for each value of its largest pieces that the plan can compute.
internal sealed partial class FormulaWriter
{
    /// <summary>Those pieces, and what is read outside them. Null if there is none that has fewer values than its columns.</summary>
    public string? Parts(IOperation result)
    {
        var pieces = PiecesOf(result).ToList();
        var rest = new ColumnReads { Skipped = pieces }.AddPart(row, result);
        var terms = pieces.Select(piece => Terms.Of("Computed", Value(piece))).Concat(rest.Uses.Select(Terms.Read));
        return pieces.Count == 0 || rest.Escapes ? null : $"[{string.Join(", ", terms)}]";
    }

    /// <summary>Whether results differ wherever <see cref="Parts"/>, or else the reads, do and have values.</summary>
    public bool GivesParts(IOperation result) => (Members(result)?.Select(member => member.Value) ?? [result]).All(value =>
        IsColumns(value) || value switch
        {
            // A comparison has a value even where its operand has none.
            _ when IsPiece(value) => KindOf(value.Type) != SpecialType.System_Boolean || !Terms.MayThrow(Value(value)!),
            IPropertyReferenceOperation { Property.Name: "Value", Instance: { } owner } => IsNullable(owner.Type) && IsColumns(owner),
            IPropertyReferenceOperation { Property.Name: "Date", Instance: { } time } => IsPlain(time.Type)
                && IsColumns(time is IPropertyReferenceOperation { Property.Name: "Value", Instance: { } column } ? column : time),
            _ => false,
        });

    /// <summary>Whether a result, or each member of it that is no column, is a whole number that only rises or falls with one.</summary>
    public bool IsMonotone(IOperation result)
    {
        var computed = Members(result)?.Select(member => member.Value).Where(value => !IsColumns(value)).ToList() ?? [result];
        var monotony = new Monotony((IMethodSymbol)row.ContainingSymbol);
        return computed is not [] && computed.TrueForAll(value => Monotony.IsWhole(value) && monotony.Holds(value));
    }

    private IEnumerable<IOperation> PiecesOf(IOperation value) => IsPiece(value) ? [value] : value switch
    {
        IConditionalAccessOperation access => PiecesOf(access.Operation),
        IPatternOperation or IAnonymousFunctionOperation => [],
        _ => value.ChildOperations.SelectMany(PiecesOf),
    };

    private bool IsPiece(IOperation value)
    {
        if (value.DescendantsAndSelf().Any(part => part is ILocalReferenceOperation { Local.IsConst: false }
            or IDeclarationPatternOperation or IRecursivePatternOperation { DeclaredSymbol: not null }) || Value(value) is not { } term)
        {
            return false;
        }

        // Whether a missing value throws must not depend on anything that the piece's value hides.
        bool branches = ((string[])["And", "Or", "Conditional", "Coalesce"]).Any(kind => Terms.Has(term, kind));
        bool shrinks = KindOf(value.Type) is SpecialType.System_Int64 or SpecialType.System_Int32
            && (Terms.Has(term, "Divide") || Terms.Has(term, "Remainder") || Terms.Has(term, "Length")
                || Terms.Has(term, "ToWhole"));
        int columns = new ColumnReads().AddPart(row, value).Uses.Count(use => use.IsWhole);
        return !Terms.Has(term, "JsonString") && !(branches && Terms.MayThrow(term))
            && (columns > 1 || (columns == 1 && shrinks));
    }
}
