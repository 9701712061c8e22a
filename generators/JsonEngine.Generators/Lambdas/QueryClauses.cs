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
        source = source?.Bare() is ILocalReferenceOperation local && IsAssignedOnce(local) ? Callable.InitialValueOf(local.Local, local) : source;
        while (Unwrapped(source) is IInvocationOperation { IsImplicit: true, Instance: { } before, Arguments: [var argument, ..] } clause
            && clause.TargetMethod.IsOurs() && clause.Type.IsQuery() && !clause.Type.IsRowSet())
        {
            if (Callable.Of(argument.Value) is not { } lambda || Effects.Of(lambda).Purity != Purity.Pure)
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

    // Anything but being a receiver, an argument or the source of a loop may assign it.
    private static bool IsAssignedOnce(ILocalReferenceOperation variable)
    {
        IOperation root = variable;
        for (; root.Parent is { } parent; root = parent)
        {
        }

        return !variable.Local.IsRef && root.Descendants().OfType<ILocalReferenceOperation>().Where(use => use.Local.Is(variable.Local))
            .All(use => use.Parent is IInvocationOperation or IArgumentOperation { Parameter.RefKind: RefKind.None } or IReturnOperation
                or IConversionOperation { Conversion.IsIdentity: false } or IConversionOperation { Parent: IForEachLoopOperation });
    }
}
