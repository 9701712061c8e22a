using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

// In a lambda over a group, the row is the one that is picked, if that is all that is asked. Otherwise the leaves are its aggregates, and
// columns whose path begins with the position of their row among what is asked.
internal sealed partial class FormulaWriter
{
    public GroupUses? Group { get; init; }

    /// <summary>For a <c>SelectMany</c> with a selector of results, the element of the array.</summary>
    public IParameterSymbol? Element { get; init; }

    /// <summary>What a part of the lambda reads of its row.</summary>
    public ColumnReads ReadsOf(IOperation part, ColumnReads reads) => Group is null
        ? reads.AddPart(row, part).AddElement(Element, part)
        : Group.Picks.Where(pick => Group.IsOfOneRow && part.Syntax.Span.Contains(pick.Syntax.Span))
            .Aggregate(reads, (all, pick) => all.AddResultOf(pick));

    private bool IsPick(IOperation value) => Group?.Picks.Contains(value) == true;

    private string[] PathOfPick(IOperation pick) => Group!.IsOfOneRow ? [] : [$"{Group.Asked.IndexOf(pick)}"];

    private string? OfGroup(IOperation value)
    {
        int figure = IsPick(value) ? -1 : Group?.Asked.IndexOf(value) ?? -1;
        string? term = figure >= 0 ? Terms.Of("Figure", Terms.Constant(figure)) : null;
        string? orZero = Terms.Of("Coalesce", term, Terms.Constant(0L));
        term = (value as IInvocationOperation)?.TargetMethod.Name switch
        {
            // These count the rows that pass, or that fail.
            "Any" => Terms.Of("Less", Terms.Constant(0L), orZero),
            "All" => Terms.Of("Equal", orZero, Terms.Constant(0L)),
            "Sum" or "Count" or "LongCount" or "CountDistinct" or "ApproximateCountDistinct" => orZero,
            _ => IsNullable(value.Type) || value.Type is { IsValueType: false } ? term : Terms.Of("Value", term),
        };
        return (KindOf(value.Type) == SpecialType.System_Double ? Terms.Of("ToNumber", term) : term) ?? KeyPart(value);
    }

    private string? KeyPart(IOperation value) => Group?.Keys.Contains(value) == true ? Terms.Of("Key", Terms.Column([]))
        : value is IMemberReferenceOperation { Instance: { } owner } member && Group?.Keys.Contains(owner) == true
            && ColumnReads.StepOf(member.Member, isFirst: true) is { } step ? Terms.Of("Key", Terms.Column([step]))
        : null;
}
