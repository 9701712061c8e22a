using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>All that a lambda asks of a group, where that is nothing but its key, aggregates and chosen rows.</summary>
internal sealed class GroupUses
{
    private GroupUses()
    {
    }

    public List<IOperation> Keys { get; } = [];

    /// <summary>The calls of aggregates and the <see cref="Picks"/>, in the order in which they run.</summary>
    public List<IOperation> Asked { get; } = [];

    /// <summary>The calls that end in the first or last row of an order, or in the first few.</summary>
    public List<IOperation> Picks { get; } = [];

    /// <summary>Whether the group itself is a member of the result, as it is after <c>let</c>.</summary>
    public bool IsPassedOn { get; private set; }

    /// <summary>Whether the result would be the same for a group of just the one row that is picked.</summary>
    public bool IsOfOneRow => !IsPassedOn && Asked.Count == Picks.Count && Picks is [var first, ..] && !IsTake(first)
        && Picks.TrueForAll(pick => SyntaxFactory.AreEquivalent(pick.Syntax, first.Syntax));

    public static bool IsTake(IOperation pick) => pick is IInvocationOperation { TargetMethod.Name: "Take" };

    /// <summary>Null if the group is used in any other way, or within another lambda.</summary>
    public static GroupUses? Of(IParameterSymbol group, IOperation result)
    {
        var uses = new GroupUses();
        return result.DescendantsAndSelf().OfType<IParameterReferenceOperation>().Where(reference => reference.Parameter.Is(group))
            .All(reference => !IsInLambda(reference, result) && uses.TryAdd(reference))
            ? uses
            : null;
    }

    private static bool IsInLambda(IOperation part, IOperation whole) =>
        part != whole && (part is IAnonymousFunctionOperation || IsInLambda(part.Parent!, whole));

    private static IInvocationOperation? CallOn(IOperation source) => source.Parent switch
    {
        IInvocationOperation call when call.Instance == source && call.TargetMethod.IsOurs() => call,
        IConversionOperation { IsImplicit: true } conversion => CallOn(conversion),
        IArgumentOperation { Parameter.Ordinal: 0, Parent: IInvocationOperation call }
            when call.TargetMethod.IsEnumerableOperator() || call.TargetMethod.IsPercentile() => call,
        _ => null,
    };

    private bool TryAdd(IOperation source, bool isFiltered = false, bool isSorted = false)
    {
        if (source.Parent is IPropertyReferenceOperation { Property.Name: "Key" } key && !isFiltered && !isSorted)
        {
            Keys.Add(key);
            return true;
        }

        if (source is IParameterReferenceOperation { Parent: ISimpleAssignmentOperation member }
            && member.Parent is IAnonymousObjectCreationOperation { Parent: IReturnOperation })
        {
            return IsPassedOn = true;
        }

        if (CallOn(source) is not { } call)
        {
            return false;
        }

        switch (call.TargetMethod.Name, call.Arguments.Length - (call.Instance is null ? 1 : 0))
        {
            case ("Where", 1):
                return TryAdd(call, isFiltered: true, isSorted);
            case ("OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending", 1):
                return TryAdd(call, isFiltered, isSorted: true);
            case ("First" or "FirstOrDefault" or "Last" or "LastOrDefault", 0) or ("MinBy" or "MaxBy" or "Take", 1) when !isFiltered:
                Picks.Add(call);
                Asked.Add(call);
                return true;
            case ("Count" or "LongCount" or "Sum" or "Average" or "Min" or "Max" or "StandardDeviation" or "Percentile"
                or "ApproximatePercentile" or "CountDistinct" or "ApproximateCountDistinct" or "Any" or "All", _) when !isSorted:
                Asked.Add(call);
                return true;
            default:
                return false;
        }
    }
}
