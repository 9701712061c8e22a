using System.Text;
using JsonEngine.Validation;

namespace JsonEngine.Analyzers;

/// <summary>Validates constant JSON that is passed to one of the collector's raw methods.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class JsonLiteralAnalyzer() : JsonEngineAnalyzer(Rules.MalformedJson, Rules.InvalidJson)
{
    private protected override void Register(CompilationStartAnalysisContext context)
    {
        var schemas = new Schemas();
        context.RegisterOperationAction(operation => Analyze(operation, schemas), OperationKind.Invocation);
    }

    private static void Analyze(OperationAnalysisContext context, Schemas schemas)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!call.TargetMethod.ContainingType.IsCore("DataCollector") || !call.TargetMethod.Name.StartsWith("Collect", StringComparison.Ordinal))
        {
            return;
        }

        if (call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name is "json" or "utf8Json") is not { } json
            || JsonLiteral.From(json.Value) is not { } literal)
        {
            return;
        }

        var tape = new JsonTape();
        if (tape.Load(Encoding.UTF8.GetBytes(literal.Text)) is { } fault)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.MalformedJson, literal.LocationOf(fault.Offset, 1), fault.Cause));
        }
        else if (SchemaOf(call.TargetMethod) is { } name)
        {
            foreach (ValidationError error in schemas.Validate(Schemas.BuiltIn(name), literal.Text))
            {
                TapeValue value = JsonPointers.Find(tape.Root, error.Pointer) ?? tape.Root;
                int length = value.Is(JsonKinds.Container) ? 1 : tape[value.Index].Length + (value.Is(JsonKinds.String) ? 2 : 0);
                context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidJson, literal.LocationOf(value.Offset, length), name, error));
            }
        }
    }

    private static string? SchemaOf(IMethodSymbol method) => method.Name.Replace("Async", "") switch
    {
        "CollectEngineExecution" => "engine_execution",
        "CollectComparisonResult" => "comparison_result",
        "CollectTrainingSample" => "training_sample",
        _ => null,
    };
}
