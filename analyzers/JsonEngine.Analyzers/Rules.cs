using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace JsonEngine.Analyzers;

/// <summary>Every rule. What is certain to fail at run time is an error; what only probably is wrong is a warning.</summary>
internal static class Rules
{
    private const string Events = "JsonEngine.Events";
    private const string Collection = "JsonEngine.Collection";
    private const string Querying = "JsonEngine.Querying";

    public static readonly DiagnosticDescriptor InvalidConstant = new(
        RuleIds.InvalidConstant, "A constant breaks the schema", "'{0}' breaks its schema: {1}", Events, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1001-a-constant-breaks-the-schema"));

    public static readonly DiagnosticDescriptor MalformedJson = new(
        RuleIds.MalformedJson, "A JSON literal is malformed", "The text is not valid JSON: {0}", Events, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1002-a-json-literal-is-malformed"));

    public static readonly DiagnosticDescriptor InvalidJson = new(
        RuleIds.InvalidJson, "A JSON literal breaks the schema",
        "The JSON is not a valid {0}: {1}", Events, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1003-a-json-literal-breaks-the-schema"));

    public static readonly DiagnosticDescriptor BrokenReference = new(
        RuleIds.BrokenReference,
        "A value is not among those that it must refer to",
        "{0} is not among the values at {1}, which are: {2}",
        Events, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1004-a-value-is-not-among-those-that-it-must-refer-to"));

    public static readonly DiagnosticDescriptor TierThresholds = new(
        RuleIds.TierThresholds,
        "Tier thresholds are out of order",
        "{0}; thresholds must satisfy 0 <= bronze <= silver <= gold <= 1",
        Collection, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1005-tier-thresholds-are-out-of-order"));

    public static readonly DiagnosticDescriptor PercentileOutOfRange = new(
        RuleIds.PercentileOutOfRange,
        "A percentile is outside 0 to 100",
        "The percentile {0} is outside 0 to 100",
        Querying, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1006-a-percentile-is-outside-0-to-100"));

    public static readonly DiagnosticDescriptor PercentileAsFraction = new(
        RuleIds.PercentileAsFraction,
        "A percentile looks like a fraction",
        "Percentiles run from 0 to 100, so {0} is near the minimum; {1} may be meant",
        Querying, Info, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1007-a-percentile-looks-like-a-fraction"));

    public static readonly DiagnosticDescriptor PayloadWithoutSerializer = new(
        RuleIds.PayloadWithoutSerializer,
        "A payload type has no serializer",
        "No serializer is known for the payload type '{0}': name it with [JsonSerializable] on a JsonSerializerContext, "
        + "and set JsonEngineOptions.Payloads to that context",
        Events, Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1008-a-payload-type-has-no-serializer"));

    public static readonly DiagnosticDescriptor CollectorNotDisposed = new(
        RuleIds.CollectorNotDisposed,
        "A collector is never disposed",
        "The collector is never disposed, so its files stay open and a failure to write its last events goes unseen",
        Collection, Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1009-a-collector-is-never-disposed"));

    public static readonly DiagnosticDescriptor FlushNotAwaited = new(
        RuleIds.FlushNotAwaited,
        "A flush is never awaited",
        "'{0}' is never awaited, so the code goes on before the events are safe and a failure goes unseen",
        Collection, Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1010-a-flush-is-never-awaited"));

    public static readonly DiagnosticDescriptor LeavesColumnarPath = new(
        RuleIds.LeavesColumnarPath,
        "A query leaves the columnar path",
        "'{0}' runs row by row over records, because {1}; if that is meant, call AsEnumerable() first",
        Querying, Warning, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1012-a-query-leaves-the-columnar-path"));

    public static readonly DiagnosticDescriptor ColumnAsValue = new(
        RuleIds.ColumnAsValue,
        "A column is used as a value",
        "'{0}' stands for a whole column and has no value of its own; use its operators and methods, or call AsEnumerable() first",
        Querying, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1013-a-column-is-used-as-a-value"));

    public static readonly DiagnosticDescriptor SideEffect = new(
        RuleIds.SideEffect,
        "A lambda with a side effect is not called for each row",
        "'{0}' has a side effect, but the query does not call this lambda once for each item; call AsEnumerable() first",
        Querying, Error, isEnabledByDefault: true,
        helpLinkUri: HelpLinks.To("je1014-a-lambda-with-a-side-effect-is-not-called-for-each-row"));
}
