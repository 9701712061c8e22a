using System.Text;
using JsonEngine.Validation;

namespace JsonEngine.Analyzers;

/// <summary>Validates constant JSON that is passed to one of the collector's raw methods.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class JsonLiteralAnalyzer() : JsonEngineAnalyzer(Rules.MalformedJson, Rules.InvalidJson)
{
    private const string Prefix = "Collect";

    private protected override void Register(CompilationStartAnalysisContext context)
    {
        var schemas = new Schemas();
        context.RegisterOperationAction(operation => Analyze(operation, schemas), OperationKind.Invocation);
    }

    private static void Analyze(OperationAnalysisContext context, Schemas schemas)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!call.TargetMethod.ContainingType.IsCore("DataCollector")
            || !call.TargetMethod.Name.StartsWith(Prefix, StringComparison.Ordinal))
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
        else if (SchemaPropertyOf(call).EventSchema() is var (name, schema))
        {
            foreach (ValidationError error in schemas.Validate(schema, literal.Text))
            {
                TapeValue value = JsonPointers.Find(tape.Root, error.Pointer) ?? tape.Root;
                int length = value.Is(JsonKinds.Container) ? 1 : tape[value.Index].Length + (value.Is(JsonKinds.String) ? 2 : 0);
                context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidJson, literal.LocationOf(value.Offset, length), name, error));
            }
        }
    }

    private static ISymbol? SchemaPropertyOf(IInvocationOperation call)
    {
        if (call.Arguments.FirstOrDefault(argument => argument.Parameter?.Type.IsCore("EventSchema") == true) is { } schema)
        {
            return (schema.Value as IPropertyReferenceOperation)?.Property;
        }

        // Otherwise the method is named after its event, as CollectTrainingSample is.
        INamedTypeSymbol? eventType = call.TargetMethod.ContainingNamespace.GetTypeMembers(call.TargetMethod.Name[Prefix.Length..])
            .FirstOrDefault();
        return eventType?.GetMembers("Schema").FirstOrDefault();
    }
}
