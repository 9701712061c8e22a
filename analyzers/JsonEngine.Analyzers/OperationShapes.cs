using System.Globalization;

namespace JsonEngine.Analyzers;

/// <summary>Reads what can be known of a value at compile time.</summary>
internal static class OperationShapes
{
    /// <summary>The value under the language's own conversions, stopping at one that is folded to a constant.</summary>
    public static IOperation Unwrap(this IOperation operation)
    {
        while (operation is IConversionOperation { OperatorMethod: null, ConstantValue.HasValue: false } conversion)
        {
            operation = conversion.Operand;
        }

        return operation;
    }

    /// <summary>The operation that uses a value, past any conversions.</summary>
    public static IOperation? Consumer(this IOperation operation) =>
        operation.Parent is IConversionOperation conversion ? conversion.Consumer() : operation.Parent;

    public static double? AsNumber(this IOperation operation) =>
        operation.Unwrap().ConstantValue.Value is IConvertible number and not (string or bool or char)
            ? number.ToDouble(CultureInfo.InvariantCulture)
            : null;

    public static string Show(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The items of a collection that is written out in full, or null.</summary>
    public static IReadOnlyList<IOperation>? AsItems(this IOperation operation) => operation.Unwrap() switch
    {
        ICollectionExpressionOperation collection when !collection.Elements.Any(item => item is ISpreadOperation) => collection.Elements,
        IArrayCreationOperation { Initializer: { } initializer } => initializer.ElementValues,
        IArrayCreationOperation { DimensionSizes: [{ ConstantValue.Value: 0 }] } => [],
        IInvocationOperation { TargetMethod: { Name: "Empty", ContainingType.SpecialType: SpecialType.System_Array } } => [],
        IObjectCreationOperation { Type.MetadataName: "List`1", Arguments: [] } list => AddedItems(list.Initializer?.Initializers ?? []),
        _ => null,
    };

    /// <summary>The items that are written out, and whether a spread adds others.</summary>
    public static (IReadOnlyList<IOperation> Items, bool HasSpread)? AsSomeItems(this IOperation operation) => operation.Unwrap() switch
    {
        _ when operation.AsItems() is { } items => (items, false),
        ICollectionExpressionOperation collection => ([.. collection.Elements.Where(item => item is not ISpreadOperation)], true),
        _ => null,
    };

    /// <summary>The entries of a dictionary that is written out in full, or null.</summary>
    public static List<(IOperation Key, IOperation Value)>? AsEntries(this IOperation operation)
    {
        if (operation.Unwrap() is not IObjectCreationOperation { Type.Name: "Dictionary" or "OrderedDictionary" or "SortedDictionary" } map
            || map.Arguments.Any(argument => argument.Parameter?.Name is not ("comparer" or "capacity")))
        {
            return null;
        }

        List<(IOperation, IOperation)?> entries =
        [
            .. (map.Initializer?.Initializers ?? []).Select(member => member switch
            {
                ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Arguments: [var key] } } set => (key.Value, set.Value),
                IInvocationOperation { Arguments: [var key, var value] } => (key.Value, value.Value),
                _ => default((IOperation, IOperation)?),
            }),
        ];
        return entries.Contains(null) ? null : entries.ConvertAll(entry => entry!.Value);
    }

    /// <summary>The properties that an object creation or a <c>with</c> expression sets.</summary>
    public static IEnumerable<(IPropertySymbol Property, IOperation Value)> AssignedProperties(this IOperation operation)
    {
        IObjectOrCollectionInitializerOperation? initializer = operation.Unwrap() switch
        {
            IObjectCreationOperation creation => creation.Initializer,
            IWithOperation with => with.Initializer,
            _ => null,
        };
        foreach (IOperation member in initializer?.Initializers ?? [])
        {
            if (member is ISimpleAssignmentOperation { Target: IPropertyReferenceOperation target } assignment)
            {
                yield return (target.Property, assignment.Value);
            }
        }
    }

    /// <summary>The local variable whose declaration a value initializes.</summary>
    public static ILocalSymbol? InitializedLocal(this IOperation operation) =>
        (operation.Consumer() as IVariableInitializerOperation)?.Parent is IVariableDeclaratorOperation declarator
            ? declarator.Symbol
            : null;

    /// <summary>Every mention of a local variable in the member that holds <paramref name="operation"/>.</summary>
    public static IEnumerable<ILocalReferenceOperation> UsesOf(this IOperation operation, ILocalSymbol local)
    {
        while (operation.Parent is { } parent)
        {
            operation = parent;
        }

        return operation.Descendants().OfType<ILocalReferenceOperation>().Where(use => use.Local.IsSameAs(local));
    }

    private static List<IOperation>? AddedItems(ImmutableArray<IOperation> members)
    {
        List<IOperation> items =
            [.. members.OfType<IInvocationOperation>().Where(add => add.Arguments.Length == 1).Select(add => add.Arguments[0].Value)];
        return items.Count == members.Length ? items : null;
    }
}
