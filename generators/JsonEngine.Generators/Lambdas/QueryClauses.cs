using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>Finds the lambdas of the query syntax that made a value, as far as the query's own operators took them.</summary>
internal static class QueryClauses
{
    /// <summary>In their order, without those over handles. Empty unless all are pure, which a query takes them to be anyway.</summary>
    public static List<Callable> Of(IOperation? source)
    {
        List<Callable> lambdas = [];
        source = source is null ? null : Callable.OnlyValueOf(source.Bare()) ?? source;
        while (Unwrapped(source) is IInvocationOperation { IsImplicit: true, Instance: { } before, Arguments: [var argument, ..] } clause
            && clause.TargetMethod.IsOurs() && clause.Type.IsQuery() && !clause.Type.IsRowSet())
        {
            if (Callable.Of(argument.Value) is not { } lambda || Effects.Of(lambda).Purity != Purity.Pure
                || (clause.TargetMethod.Name == "Where" && ChangingCaptures.MayDisturb(lambda)))
            {
                return [];
            }

            lambdas.Insert(0, lambda);
            source = before;
        }

        return lambdas;
    }

    private static IOperation? Unwrapped(IOperation? value) =>
        value?.Bare() is ITranslatedQueryOperation query ? Unwrapped(query.Operation) : value?.Bare();
}
