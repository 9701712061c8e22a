using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>Sees through locals and readonly fields that never change, and through the arms of a choice.</summary>
internal static class FixedValues
{
    private const int MaxSteps = 8;

    /// <summary>The expression that gave a variable its only value, or else the operation itself.</summary>
    public static IOperation Resolve(this IOperation operation)
    {
        IOperation value = operation.Unwrap();
        for (int step = 0; step < MaxSteps && !value.ConstantValue.HasValue && InitializerOf(value) is { } initializer; step++)
        {
            value = initializer.Unwrap();
        }

        return value;
    }

    /// <summary>The values that <c>?:</c>, <c>??</c> or <c>switch</c> chooses among; null for any other expression.</summary>
    public static IEnumerable<IOperation>? Arms(this IOperation value) => value.ConstantValue.HasValue ? null : value switch
    {
        IConditionalOperation { WhenFalse: { } other } choice =>
            choice.Condition.Resolve().ConstantValue.Value is bool holds ? [holds ? choice.WhenTrue : other] : [choice.WhenTrue, other],
        ICoalesceOperation choice => choice.Value.Resolve().ConstantValue switch
        {
            { HasValue: true, Value: not null } => [choice.Value],
            _ => [choice.WhenNull],
        },
        ISwitchExpressionOperation { Value.ConstantValue.HasValue: false } choice => choice.Arms.Select(arm => arm.Value),
        _ => null,
    };

    /// <summary>Whether code may add to a collection before or after it is given to an event.</summary>
    public static bool MayGrow(this IOperation value, IPropertySymbol property) =>
        (value.Unwrap() is ILocalReferenceOperation local && local.UsesOf(local.Local).Any(IsAddedTo))
        || Templates.RootOf(value).Descendants().OfType<IPropertyReferenceOperation>().Any(use =>
            use.Property.OriginalDefinition.IsSameAs(property.OriginalDefinition)
            && use.Parent is IConversionOperation { IsImplicit: false } or IIsPatternOperation);

    private static IOperation? InitializerOf(IOperation reference) => reference switch
    {
        ILocalReferenceOperation { Local: { RefKind: RefKind.None } local }
            when reference.UsesOf(local).All(use => Keeps(use, local.Type)) =>
            Templates.RootOf(reference).Descendants().OfType<IVariableDeclaratorOperation>()
                .FirstOrDefault(declarator => declarator.Symbol.IsSameAs(local))?.Initializer?.Value,
        IFieldReferenceOperation { Field: { IsReadOnly: true } field } when !IsMutable(field.Type) && !IsTested(reference, field) =>
            InitializerOf(field, reference.SemanticModel!.Compilation),
        _ => null,
    };

    private static IOperation? InitializerOf(IFieldSymbol field, Compilation compilation)
    {
        bool isSetByConstructor = field.ContainingType.Constructors.SelectMany(constructor => constructor.DeclaringSyntaxReferences)
            .Concat(field.ContainingType.GetMembers().OfType<IPropertySymbol>()
                .SelectMany(property => property.SetMethod?.DeclaringSyntaxReferences ?? []))
            .Select(declaration => declaration.GetSyntax()).Where(syntax => syntax is not TypeDeclarationSyntax)
            .SelectMany(syntax => syntax.DescendantTokens()).Any(token => token.ValueText == field.Name);
        if (isSetByConstructor || field.DeclaringSyntaxReferences is not [var only]
            || only.GetSyntax() is not VariableDeclaratorSyntax { Initializer: { } initializer }
            || !compilation.ContainsSyntaxTree(only.SyntaxTree))
        {
            return null;
        }

#pragma warning disable RS1030 // The field may be declared in another file, and only its one initializer is bound.
        return (compilation.GetSemanticModel(only.SyntaxTree).GetOperation(initializer) as IFieldInitializerOperation)?.Value;
#pragma warning restore RS1030
    }

    private static bool IsMutable(ITypeSymbol type) => !type.IsValueType && !type.IsRecord && type.SpecialType != SpecialType.System_String
        && type.Name is not ("IReadOnlyList" or "IReadOnlyCollection" or "IReadOnlyDictionary");

    // Code that looks at a value first may never let it reach the event.
    private static bool IsTested(IOperation reference, IFieldSymbol field) =>
        Templates.RootOf(reference).Descendants().OfType<IFieldReferenceOperation>().Any(use => use.Field.IsSameAs(field) && IsTested(use));

    private static bool IsTested(IOperation use) =>
        use.Type?.SpecialType != SpecialType.System_Boolean && use.Syntax.Ancestors().Any(around =>
        (around switch
        {
            IfStatementSyntax test => test.Condition,
            ConditionalExpressionSyntax test => test.Condition,
            SwitchExpressionSyntax test => test.GoverningExpression,
            SwitchStatementSyntax test => test.Expression,
            _ => null,
        })?.Contains(use.Syntax) == true);

    private static bool IsAddedTo(IOperation use) =>
        use.Consumer() is IInvocationOperation { TargetMethod.Name: "Add" or "AddRange" or "Insert" or "TryAdd" };

    /// <summary>Whether a use leaves in a local what it was declared with.</summary>
    private static bool Keeps(IOperation use, ITypeSymbol type)
    {
        IOperation whole = use;
        while (whole.Parent is ITupleOperation)
        {
            whole = whole.Parent;
        }

        bool isWritten = whole.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == whole,
            IIncrementOrDecrementOperation or IAddressOfOperation or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } =>
                true,
            _ => use.Syntax.Parent.IsKind(SyntaxKind.RefExpression),
        };
        bool isOnlyRead = IsAddedTo(use) || use.Consumer() is ISpreadOperation or IForEachLoopOperation
            || (use.Consumer() is ISimpleAssignmentOperation { Target: IPropertyReferenceOperation target }
                && target.Property.JsonName() is not null);
        return !isWritten && !IsTested(use) && (isOnlyRead || !IsMutable(type));
    }
}
