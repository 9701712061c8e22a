using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>
/// The plan filters rows ahead of their reader. That would go wrong for a condition whose variables the reader changes, as a loop does that
/// keeps the best so far.
/// </summary>
internal static class ChangingCaptures
{
    /// <summary>Whether a later loop or another lambda of the same method changes something that a lambda reads.</summary>
    public static bool MayDisturb(Callable lambda)
    {
        var (place, root) = (lambda.Body.Syntax.Span, lambda.Body);
        while (root.Parent is { } outer)
        {
            root = outer;
        }

        var read = lambda.Body.Descendants().Select(VariableOf).OfType<ISymbol>().ToList();
        return root.Descendants()
            .Select(part => part switch
            {
                ILoopOperation loop when loop.Body.Syntax.SpanStart > place.Start => loop.Body,
                IAnonymousFunctionOperation or ILocalFunctionOperation when !part.Syntax.Span.Contains(place) => part,
                _ => null,
            })
            .SelectMany(code => code?.DescendantsAndSelf() ?? [])
            .SelectMany(part => TargetOf(part)?.DescendantsAndSelf() ?? [])
            .Any(part => VariableOf(part) is { } changed && read.Exists(changed.Is));
    }

    private static ISymbol? VariableOf(IOperation part) => part switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } member => member.Member,
        _ => null,
    };

    private static IOperation? TargetOf(IOperation part) => part switch
    {
        // An initializer fills a new object.
        IAssignmentOperation { Parent: not (IObjectOrCollectionInitializerOperation or IAnonymousObjectCreationOperation) } assignment =>
            assignment.Target,
        IIncrementOrDecrementOperation step => step.Target,
        IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument => argument.Value,
        IInvocationOperation call when KnownMethods.ChangesItsTarget(call.TargetMethod) => call.Instance ?? call.Arguments.FirstOrDefault(),
        _ => null,
    };
}
