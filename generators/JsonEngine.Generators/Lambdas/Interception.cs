using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>
/// What one call is replaced by: an expression over the method's parameters, and the facts that it names as <c>Facts0</c> and so on.
/// </summary>
internal sealed class Interception
{
    private readonly IInvocationOperation _call;

    private Interception(IInvocationOperation call) => (_call, Method) = (call, call.TargetMethod.OriginalDefinition);

    public IMethodSymbol Method { get; }

    public List<string> Facts { get; } = [];

    public string Body { get; private set; } = "";

    private string TypeArguments =>
        Method.TypeParameters.IsEmpty ? "" : $"<{string.Join(", ", Method.TypeParameters.Select(type => type.Name))}>";

    private string Source => field ??= WithClauses(Method.Parameters[0].Name, new EnumerableCall(_call).Argument(0));

    /// <summary>Null for a call that is best left alone.</summary>
    public static Interception? Of(IInvocationOperation call)
    {
        var interception = new Interception(call);
        string? body = !EnumerableCall.CanBeIntercepted(call)
            || call.Descendants().Any(part => part is IInvalidOperation || part.Type is IErrorTypeSymbol) ? null
            : call.TargetMethod is { IsStatic: false } own && own.IsOurs() && own.ContainingType.IsQuery() ? interception.Describe()
            : call.TargetMethod.IsPercentile() && EnumerableCall.MayBePlanned(new EnumerableCall(call).Argument(0))
                ? interception.Describe()
            : call.TargetMethod.IsEnumerableOperator() && new EnumerableCall(call) is { Rerouting: not Rerouting.None } linq
                && EnumerableCall.MayBePlanned(linq.Argument(0)) ? interception.Reroute(linq)
            : null;
        interception.Body = body ?? "";
        return body is null ? null : interception;
    }

    /// <summary>One of our own operators, with the facts of its lambdas.</summary>
    private string? Describe()
    {
        var arguments = _call.Arguments.OrderBy(argument => argument.Parameter!.Ordinal).Select(argument =>
        {
            string name = argument.Parameter!.Name;
            if (argument.Parameter.Type.Name != "Func")
            {
                return name;
            }

            var lambda = Callable.Of(argument.Value);
            bool takesHandles = argument.Parameter.OriginalDefinition.Type is INamedTypeSymbol { TypeArguments: [{ Name: "TColumns" }, _] };
            return (takesHandles ? FactsWriter.OfHandles(lambda) : FactsWriter.Of(Method.Name, lambda)) is { } facts
                ? $"{Add(facts)}.Describe({name})"
                : name;
        }).ToList();
        string receiver = Method.IsStatic ? InterceptorEmitter.NameOf(Method.ContainingType) : WithClauses("query", _call.Instance);
        return Facts.Count == 0 ? null : $"{receiver}.{Method.Name}{TypeArguments}({string.Join(", ", arguments)})";
    }

    private string? Reroute(EnumerableCall linq) => linq.Rerouting switch
    {
        Rerouting.Step => Method.Name switch
        {
            "Join" or "LeftJoin" => Join(linq),
            "SelectMany" when Method.Parameters.Length == 3 => SelectPairs(linq),
            "Order" or "OrderDescending" => $"Operators.Order({Source}, descending: {(Method.Name == "Order" ? "false" : "true")})",
            "ToHashSet" => $"Operators.ToHashSet({Source})",
            "Intersect" or "Union" => $"Enumerable.{Method.Name}(Operators.AsSet({Source}), Operators.AsSet(second))",
            _ => Step(linq),
        },
        Rerouting.Figure => Figure(linq),
        Rerouting.Fold => Fold(linq),
        Rerouting.Pick => Pick(linq),
        _ => Narrowed(linq),
    };

    private string Step(EnumerableCall linq)
    {
        var arguments = Method.Parameters.Select(parameter => parameter.Ordinal == 0 ? Source
            : parameter.Type.Name != "Func" ? parameter.Name
            : $"{parameter.Name}, {Add(FactsWriter.Of(Method.Name, linq.LambdaAt(parameter.Ordinal)))}");
        string name = Method.Name.Replace("Descending", "");
        string direction = name is "OrderBy" or "ThenBy" ? $", descending: {(name == Method.Name ? "false" : "true")}" : "";
        return $"Operators.{name}({string.Join(", ", arguments)}{direction})";
    }

    private string Join(EnumerableCall linq) =>
        $"Operators.{Method.Name}({Source}, inner, outerKeySelector, " +
        (Method.Name == "Join" ? $"{Add(FactsWriter.Of(linq.LambdaAt(2)))}, " : "") +
        $"innerKeySelector, resultSelector, {Add(FactsWriter.OfJoin(linq.LambdaAt(2), linq.LambdaAt(3), linq.LambdaAt(4)))})";

    private string SelectPairs(EnumerableCall linq) =>
        $"Operators.SelectMany({Source}, collectionSelector, {Add(FactsWriter.Of(linq.LambdaAt(1), givesElements: true))}, " +
        $"resultSelector, {Add(FactsWriter.OfPairs(linq.LambdaAt(2)))}, {Add(ReadsOf(linq) ?? FactsWriter.Of(lambda: null))})";

    private static string? ReadsOf(EnumerableCall linq) =>
        FactsWriter.Of(linq.Lambdas.Aggregate(new ColumnReads(), (reads, position) => reads.Add(linq.LambdaAt(position))));

    private string Figure(EnumerableCall linq)
    {
        string? lambda = Method.Parameters.ElementAtOrDefault(1)?.Name, facts = lambda is null
            ? null
            : Add(FactsWriter.Of(linq.LambdaAt(1)));
        string given = lambda is null ? Source : $"{Source}, {lambda}, {facts}";
        string result = $"out {InterceptorEmitter.NameOf(Method.ReturnType)} result";
        string attempt = Method.Name switch
        {
            "Count" or "LongCount" => $"TryCount({given}, {result})",
            "Any" or "All" => $"TryAny({given}, all: {(Method.Name == "All" ? "true" : "false")}, {result})",
            _ => $"TryAggregate({given}, \"{Method.Name}\", {result})",
        };
        return $"Operators.{attempt}\n? result\n: {Original(lambda is null ? Source : $"Operators.Consumed({given})")}";
    }

    private string Fold(EnumerableCall linq)
    {
        var (facts, name) = FactsWriter.OfFold(linq.Step);
        string step = $"seed, func, {Add(facts)}, {(name is null ? "null" : $"\"{name}\"")}";
        return Method.Name == "Aggregate"
            ? $"Operators.Aggregate({Source}, {step})"
            : $"Operators.AggregateBy({Source}, keySelector, {Add(FactsWriter.Of(linq.LambdaAt(1)))}, {step}, keyComparer)";
    }

    // The operator itself still runs last, on the rows that are left, so that it throws or gives its default as ever.
    private string? Pick(EnumerableCall linq)
    {
        var reads = new ColumnReads().AddResultOf(_call);
        string rows = Source;
        if (linq.Lambdas.Any())
        {
            if (linq.LambdaAt(1) is not { } lambda || Effects.Of(lambda).Purity != Purity.Pure)
            {
                return null;
            }

            string given = $"{Source}, {Method.Parameters[1].Name}, {Add(FactsWriter.Of(lambda))}";
            rows = Method.Name is "MinBy" or "MaxBy" ? $"Operators.Best({given}, greatest: {(Method.Name == "MaxBy" ? "true" : "false")})"
                : $"Operators.Where({given})";
            reads.Add(lambda);
        }

        rows = Method.Name is "First" or "FirstOrDefault" ? $"Operators.Take({rows}, 1)"
            : Method.Name is "Last" or "LastOrDefault" ? $"Operators.Last({rows})"
            : Method.Name is "ElementAt" or "ElementAtOrDefault" ? $"Operators.At({rows}, ref index)"
            : rows;
        return Original($"Operators.Reading({rows}, {Add(FactsWriter.Of(reads) ?? FactsWriter.Of(lambda: null))})");
    }

    private string Narrowed(EnumerableCall linq)
    {
        string rows = Source;
        foreach (int position in linq.Lambdas)
        {
            var lambda = linq.LambdaAt(position);
            if (lambda?.Symbol.Parameters is [{ Type: var item }] && (item.IsGroup() || item.Name == "IGrouping"))
            {
                rows = $"Operators.Before({rows}, {Method.Parameters[position].Name}, {Add(FactsWriter.Of(lambda))})";
            }
        }

        return Original(ReadsOf(linq) is { } facts ? $"Operators.Reading({rows}, {Add(facts)})" : rows);
    }

    private string Original(string source) => $"Enumerable.{Method.Name}{TypeArguments}("
        + $"{string.Join(", ", Method.Parameters.Skip(1).Select(parameter => parameter.Name).Prepend(source))})";

    private string WithClauses(string name, IOperation? source) => QueryClauses.Of(source) is [_, ..] clauses
        ? $"Operators.WithClauses({name}, {string.Join(", ", clauses.Select(clause => Add(FactsWriter.Of(clause))))})"
        : name;

    private string Add(string facts)
    {
        Facts.Add(facts);
        return $"Facts{Facts.Count - 1}";
    }
}
