using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>A lambda or a method whose source is at hand, and which no override can replace.</summary>
internal sealed record Callable(IMethodSymbol Symbol, IOperation Body)
{
    /// <summary>The one expression that it returns, if that is all that it does.</summary>
    public IOperation? Result => Body is IBlockOperation { Operations: [IReturnOperation { ReturnedValue: { } value }] } ? value : null;

    /// <summary>What an argument of a delegate type runs.</summary>
    public static Callable? Of(IOperation argument) => argument.Bare() switch
    {
        IDelegateCreationOperation creation => Of(creation.Target),
        IAnonymousFunctionOperation lambda => new(lambda.Symbol, lambda.Body),
        IMethodReferenceOperation { Method: var method } reference when !method.IsExtensionMethod || reference.Instance is null =>
            Of(method, reference),

        // A lambda over handles is run as it is, and judged only where it is written out.
        { Type: INamedTypeSymbol { TypeArguments: [var first, ..] } } when first.IsHandle() => null,
        var variable => OnlyValueOf(variable)?.Bare() is (IDelegateCreationOperation or IAnonymousFunctionOperation) and var target
            ? Of(target)
            : null,
    };

    public static Callable? Of(IMethodSymbol method, IOperation caller)
    {
        method = (method.ReducedFrom ?? method).OriginalDefinition;
        method = method.PartialImplementationPart ?? method;
        if (((method.IsVirtual || method.IsAbstract || method.IsOverride) && !method.IsSealed && !method.ContainingType.IsSealed)
            || method.DeclaringSyntaxReferences is not [var declaration])
        {
            return null;
        }

        var body = OperationAt(declaration.GetSyntax(), caller) switch
        {
            IMethodBodyOperation whole => whole.BlockBody ?? whole.ExpressionBody,
            ILocalFunctionOperation local => local.Body,
            var other => other is IBlockOperation or IConstructorBodyOperation ? other : null,
        };
        return body is null ? null : new(method, body);
    }

    /// <summary>The value that a local or a field is declared with.</summary>
    public static IOperation? InitialValueOf(ISymbol variable, IOperation user) =>
        (variable.DeclaringSyntaxReferences is [var declaration] ? declaration.GetSyntax() : null) switch
        {
            VariableDeclaratorSyntax { Initializer.Value: var value } => OperationAt(value, user),
            PropertyDeclarationSyntax { Initializer.Value: var value } => OperationAt(value, user),
            _ => null,
        };

    /// <summary>The same, of a local or a static read-only field that can be given no other value.</summary>
    public static IOperation? OnlyValueOf(IOperation variable) => variable switch
    {
        ILocalReferenceOperation { Local: { IsRef: false } local } when IsOnlyRead(local, variable) => InitialValueOf(local, variable),
        IFieldReferenceOperation { Field: { IsStatic: true, IsReadOnly: true } field }
            when field.ContainingType.StaticConstructors.All(constructor => constructor.IsImplicitlyDeclared) =>
            InitialValueOf(field, variable),
        _ => null,
    };

    // Anything but being a receiver, an argument, a result or converted may be an assignment.
    private static bool IsOnlyRead(ILocalSymbol local, IOperation scope) => scope.Parent is { } outer
        ? IsOnlyRead(local, outer)
        : scope.Descendants().OfType<ILocalReferenceOperation>().Where(use => use.Local.Is(local)).All(use => use.Parent
            is IInvocationOperation or IArgumentOperation { Parameter.RefKind: RefKind.None } or IReturnOperation
            or IConversionOperation { Conversion.IsIdentity: false } or IConversionOperation { Parent: IForEachLoopOperation });

    private static IOperation? OperationAt(SyntaxNode node, IOperation near) =>
        near.SemanticModel is not { } model ? null
        : model.SyntaxTree == node.SyntaxTree ? model.GetOperation(node)
        : model.Compilation.ContainsSyntaxTree(node.SyntaxTree) ? ModelOf(model.Compilation, node.SyntaxTree).GetOperation(node)
        : null;

#pragma warning disable RS1030 // Only for the few methods that a query's lambda calls.
    private static SemanticModel ModelOf(Compilation compilation, SyntaxTree tree) => compilation.GetSemanticModel(tree);
#pragma warning restore RS1030
}
