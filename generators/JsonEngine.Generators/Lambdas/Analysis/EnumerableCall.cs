using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>How an operator of LINQ to Objects is run on a query's rows.</summary>
internal enum Rerouting
{
    /// <summary>As it is, over whole records.</summary>
    None,

    /// <summary>As a step of the plan.</summary>
    Step,

    /// <summary>As an aggregate.</summary>
    Figure,

    /// <summary>As an aggregate, if its lambda computes one, and otherwise as <see cref="Narrowed"/>.</summary>
    Fold,

    /// <summary>As the choice of one row.</summary>
    Pick,

    /// <summary>As it is, over records that hold only what its lambdas read.</summary>
    Narrowed,
}

/// <summary>A call of <c>Enumerable</c>, which C# picks when a lambda cannot be written over handles.</summary>
internal sealed class EnumerableCall(IInvocationOperation call)
{
    public IMethodSymbol Method { get; } = call.TargetMethod.OriginalDefinition;

    /// <summary>The positions of the lambdas that take an item of the source first.</summary>
    public IEnumerable<int> Lambdas => Method.Parameters
        .Where(parameter => parameter.Type is INamedTypeSymbol { Name: "Func", TypeArguments: [var first, ..] }
            && first.Is(Method.TypeParameters.FirstOrDefault()))
        .Select(parameter => parameter.Ordinal);

    public Rerouting Rerouting => (Method.Name, Signature) switch
    {
        ("Where" or "Select" or "SelectMany" or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" or "GroupBy"
            or "DistinctBy" or "ToLookup", "f")
            or ("Skip" or "Take" or "TakeLast", "i") or ("Distinct" or "Reverse", "") or ("CountBy", "f?")
            or ("GroupBy", "fg" or "ff" or "f?")
            or ("Join" or "LeftJoin", "?fgF") or ("Except" or "Intersect" or "Union" or "Contains", "?")
            or ("Order" or "OrderDescending" or "ToHashSet", "") or ("SelectMany", "fF")
            or ("OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending", "f?") => Rerouting.Step,
        ("Count" or "LongCount" or "Sum" or "Average" or "Min" or "Max", "" or "f") or ("Any" or "All", "f") => Rerouting.Figure,
        ("Aggregate", "?g") or ("AggregateBy", "f?g?") => Rerouting.Fold,
        ("First" or "FirstOrDefault" or "Last" or "LastOrDefault" or "Single" or "SingleOrDefault", "" or "f") or ("MinBy" or "MaxBy", "f")
            or ("ElementAt" or "ElementAtOrDefault", "i") => Rerouting.Pick,
        ("ToDictionary" or "ToLookup" or "GroupBy", "ff" or "ff?") or ("Select" or "SelectMany", "F")
            or ("Join" or "GroupJoin" or "LeftJoin", "?fgF" or "?fgF?") => Rerouting.Narrowed,
        _ => Rerouting.None,
    };

    /// <summary>The lambda of a fold that takes the total and an item.</summary>
    public Callable? Step => LambdaAt(Method.Name == "Aggregate" ? 2 : 3);

    // A letter for each parameter after the source: a lambda of an item (f) or of an item and more (F), another lambda (g), an int (i).
    private string Signature => string.Concat(Method.Parameters.Skip(1).Select(parameter =>
        Lambdas.Contains(parameter.Ordinal) ? ((INamedTypeSymbol)parameter.Type).Arity == 2 ? 'f' : 'F'
        : parameter.Type.Name == "Func" ? 'g'
        : parameter.Type.SpecialType == SpecialType.System_Int32 ? 'i'
        : '?'));

    /// <summary>Whether a call can be intercepted: those of query syntax cannot, and those of an expression tree must not.</summary>
    public static bool CanBeIntercepted(IInvocationOperation call)
    {
        for (var outer = call.Parent; outer is not null; outer = outer.Parent)
        {
            if (outer is IAnonymousFunctionOperation { Parent.Type.Name: "Expression" })
            {
                return false;
            }
        }

        return call is { IsImplicit: false, Syntax: InvocationExpressionSyntax };
    }

    /// <summary>Whether a sequence may be a query or what an intercepted operator made of one. At run time it is known.</summary>
    public static bool MayBePlanned(IOperation source, int depth = 0) => depth < 32 && source.Bare() switch
    {
        { Type: var type } when type.IsQuery() => true,
        { Type: INamedTypeSymbol { Name: "ILookup", TypeArguments: [_, var element] } } => element.IsRow(),
        { Type.Name: not ("IEnumerable" or "IOrderedEnumerable" or "IGrouping") } => false,
        IInvocationOperation { TargetMethod.Name: "AsEnumerable" } => false,
        IInvocationOperation step when step.TargetMethod.IsEnumerableOperator() =>
            new EnumerableCall(step) is { Rerouting: Rerouting.Step } earlier && MayBePlanned(earlier.Argument(0), depth + 1),
        IParameterReferenceOperation reference when OperatorAround(reference) is { } outer =>
            (outer.Instance ?? outer.Arguments.FirstOrDefault()?.Value) is { } items && MayBePlanned(items, depth + 1),
        ILocalReferenceOperation local when Callable.InitialValueOf(local.Local, local) is { } initial => MayBePlanned(initial, depth + 1),
        var other => other.Type is INamedTypeSymbol { TypeArguments: [.., var item] }
            && (item.IsRow() || (item is INamedTypeSymbol { Name: "IGrouping", TypeArguments: [_, var member] } && member.IsRow())),
    };

    public IOperation Argument(int position) => call.Arguments.First(argument => argument.Parameter?.Ordinal == position).Value;

    public Callable? LambdaAt(int position) => Callable.Of(Argument(position));

    private static IInvocationOperation? OperatorAround(IParameterReferenceOperation reference)
    {
        for (var outer = reference.Parent; outer is not null; outer = outer.Parent)
        {
            if (outer is IAnonymousFunctionOperation lambda && lambda.Symbol.Is(reference.Parameter.ContainingSymbol))
            {
                return lambda.Parent?.Parent?.Parent as IInvocationOperation;
            }
        }

        return null;
    }
}
