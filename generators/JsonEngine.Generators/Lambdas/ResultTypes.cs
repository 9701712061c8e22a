using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;

namespace JsonEngine.Generators.Lambdas;

/// <summary>What can be told of a lambda's results from their type.</summary>
internal static class ResultTypes
{
    private const int MostDepth = 6;

    /// <summary>Whether no value of a type can refer to a group, as a lazy sequence or an <c>object</c> could.</summary>
    public static bool IsData(ITypeSymbol type, int depth = 0) => depth < MostDepth && type switch
    {
        IArrayTypeSymbol array => IsData(array.ElementType, depth + 1),
        _ when IsScalar(type) || type.IsRow() => true,
        INamedTypeSymbol { Name: "List" or "Dictionary" or "HashSet" or "KeyValuePair" or "Nullable" or "TimeKey" } holder
            when holder.DeclaringSyntaxReferences.IsEmpty => holder.TypeArguments.All(argument => IsData(argument, depth + 1)),
        _ => PartsOf(type)?.All(part => IsData(part, depth + 1)) == true,
    };

    /// <summary>Whether two results that were made alike are equal. Arrays and most classes are equal only to themselves.</summary>
    public static bool ComparesByValue(ITypeSymbol type, int depth = 0) => depth >= MostDepth || type switch
    {
        IArrayTypeSymbol or { TypeKind: TypeKind.Interface or TypeKind.Delegate } or { Name: "JsonElement" } => false,
        _ when IsScalar(type) || type.IsRow() || type is ITypeParameterSymbol || type.SpecialType == SpecialType.System_Object => true,
        INamedTypeSymbol { Name: "Nullable" or "KeyValuePair" or "Tuple" } holder =>
            holder.TypeArguments.All(argument => ComparesByValue(argument, depth + 1)),
        { IsAnonymousType: true } or { IsRecord: true } or { IsTupleType: true } =>
            PartsOf(type)?.All(part => ComparesByValue(part, depth + 1)) != false,
        _ => type.IsValueType || type.GetMembers(nameof(Equals)).Any(member => member.IsOverride),
    };

    private static bool IsScalar(ITypeSymbol type) => type.IsUnmanagedType || type.SpecialType == SpecialType.System_String;

    private static IEnumerable<ITypeSymbol>? PartsOf(ITypeSymbol type) => type switch
    {
        { IsAnonymousType: true } => type.GetMembers().OfType<IPropertySymbol>().Select(property => property.Type),
        INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.Select(element => element.Type),
        { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false, BaseType.SpecialType: not SpecialType.None }
            when !type.DeclaringSyntaxReferences.IsEmpty =>
            type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic).Select(field => field.Type),
        _ => null,
    };
}
