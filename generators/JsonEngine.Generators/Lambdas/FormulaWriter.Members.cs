using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

// Properties and methods: those of .NET that the plan has, and the project's own where they have a formula.
internal sealed partial class FormulaWriter
{
    private const int MostDepth = 4;

    // The objects that the parameters of an inlined method stand for.
    private readonly Dictionary<ISymbol, string[]?> _paths = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> _callers = new(SymbolEqualityComparer.Default);

    private string? Property(string name, IOperation owner) => name switch
    {
        "Value" when IsNullable(owner.Type) => Terms.Of("Value", Value(owner)),
        "HasValue" when IsNullable(owner.Type) => Terms.IsPresent(Anything(owner)),
        "Length" when KindOf(owner.Type) == SpecialType.System_String => Terms.Of("Length", Present(owner)),
        "Count" when IsList(owner.Bare().Type) => Terms.Of("Length", Present(owner.Bare())),
        _ => TimePart(name, owner),
    };

    private string? MathCall(IInvocationOperation call)
    {
        string?[] values = [.. call.Arguments.OrderBy(argument => argument.Parameter!.Ordinal).Select(argument => Value(argument.Value))];
        return (call.TargetMethod.Name, KindOf(call.Type), values) switch
        {
            ("Abs", SpecialType.System_Int64, [var whole]) => Terms.Of("Value", Terms.Of("Math", Terms.Constant("Abs"), whole)),
            ("Max" or "Min", SpecialType.System_Int32 or SpecialType.System_Int64 or SpecialType.System_Double, [_, _])
                or ("Pow", _, [_, _])
                or ("Abs" or "Sqrt" or "Floor" or "Ceiling" or "Truncate" or "Round" or "Log" or "Log2" or "Log10" or "Exp",
                    SpecialType.System_Double, [_]) => Terms.Of("Math", [Terms.Constant(call.TargetMethod.Name), .. values]),
            _ => null,
        };
    }

    private string? Call(IInvocationOperation call)
    {
        var arguments = call.Arguments.OrderBy(argument => argument.Parameter!.Ordinal).Select(argument => argument.Value.Bare()).ToArray();
        bool isOnList = call.TargetMethod.IsEnumerableOperator() && IsList(arguments.FirstOrDefault()?.Type);
        return (call.TargetMethod.Name, arguments) switch
        {
            ("GetValueOrDefault", []) when IsNullable(call.Instance?.Type)
                && KindOf(call.Type) is SpecialType.System_Int64 or SpecialType.System_Double =>
                Terms.Of(
                    "Coalesce", Value(call.Instance!), Terms.Constant(KindOf(call.Type) == SpecialType.System_Double ? 0.0 : (object)0L)),
            ("IsNullOrEmpty", [var text]) when call.TargetMethod.ContainingType.SpecialType == SpecialType.System_String =>
                Terms.Of("Or", Terms.Of("IsNull", Value(text)), Terms.Of("Equal", Value(text), Terms.Constant(""))),
            ("Contains", [var list, { ConstantValue.Value: string item }]) when isOnList =>
                Terms.Of("Holds", Present(list), Terms.Constant(item)),
            ("ToUnixTimeSeconds" or "ToUnixTimeMilliseconds", []) when call.Instance?.Type.IsSystem("DateTimeOffset") == true => SinceEpoch(
                call.Instance, call.TargetMethod.Name == "ToUnixTimeSeconds" ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond),
            ("Any", [var list]) when isOnList => Terms.Of("Less", Terms.Constant(0L), Terms.Of("Length", Present(list))),
            ("GetString", []) when call.Instance?.Type is { Name: "JsonElement", DeclaringSyntaxReferences: [] } =>
                Terms.Of("JsonString", Column(call.Instance)),
            ("Contains" or "StartsWith" or "EndsWith" or "Equals", [_, ..]) when KindOf(call.Instance?.Type) == SpecialType.System_String =>
                Search(call.TargetMethod.Name, call.Instance!, arguments),
            ("IsMatch", [var text, { ConstantValue.Value: string pattern }, ..])
                when call.TargetMethod is { IsStatic: true, ContainingType: { Name: "Regex", DeclaringSyntaxReferences: [] } }
                && (arguments.Length == 2 ? 0 : arguments is [_, _, var options] ? options.ConstantValue.Value : null) is int flags =>
                Terms.Of("Matches", Present(text), Terms.Constant(pattern), Terms.Constant(flags)),
            _ => Inline(call, Value),
        };
    }

    private string? Search(string name, IOperation text, IOperation[] arguments) =>
        (arguments[0].ConstantValue.Value, arguments.ElementAtOrDefault(1)?.ConstantValue.Value, arguments.Length) switch
        {
            (string part, _, 1) when name == "Contains" && text is IInvocationOperation { Arguments: [], Instance: { } whole } lower
                && lower.TargetMethod.Name is "ToLower" or "ToLowerInvariant"
                && KindOf(whole.Type) == SpecialType.System_String => Terms.Of(
                    "LoweredContains", Present(whole), Terms.Constant(part), Terms.Constant(lower.TargetMethod.Name != "ToLower")),

            // With no comparison, only Contains and the search for a character are ordinal.
            (char letter, _, 1) => Search(name, text, letter.ToString(), ignoresCase: false),
            (string part, _, 1) when name == "Contains" => Search(name, text, part, ignoresCase: false),
            (string part, int how, 2) when (StringComparison)how is StringComparison.Ordinal or StringComparison.OrdinalIgnoreCase =>
                Search(name, text, part, ignoresCase: (StringComparison)how == StringComparison.OrdinalIgnoreCase),
            _ => null,
        };

    private string? Search(string name, IOperation text, string part, bool ignoresCase) =>
        Terms.Of("Search", Terms.Constant(name), Present(text), Terms.Constant(part), Terms.Constant(ignoresCase));

    private string? Inline(IInvocationOperation call, Func<IOperation, string?> write)
    {
        if (call.Instance is not (null or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance })
            || Callable.Of(call.TargetMethod, call) is not { Symbol.IsAsync: false } callee || _callers.Contains(callee.Symbol)
            || _callers.Count >= MostDepth)
        {
            return null;
        }

        // C# computes every argument, also one that the method leaves unused.
        var arguments = call.Arguments.Select(argument => (
            Parameter: callee.Symbol.Parameters[argument.Parameter!.Ordinal],
            Path: argument.Value.Type.IsRow() && !MayBeNull(argument.Value) ? Path(argument.Value) : null,
            Term: Value(argument.Value) ?? Decimal(argument.Value))).ToList();
        if (arguments.Exists(argument => argument.Parameter.RefKind != RefKind.None
            || (argument.Path is null && (argument.Term is null || Terms.MayThrow(argument.Term)))))
        {
            return null;
        }

        foreach (var (parameter, path, term) in arguments)
        {
            (_paths[parameter], _variables[parameter]) = (path, term);
        }

        _callers.Add(callee.Symbol);
        string? formula = Statements([callee.Body], write);
        _callers.Remove(callee.Symbol);
        return formula;
    }
}
