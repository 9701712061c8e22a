using JsonEngine.Validation;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>Finds constants that break the schema of the generated property that they are assigned to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EventConstantAnalyzer() : JsonEngineAnalyzer(Rules.InvalidConstant)
{
    private protected override void Register(CompilationStartAnalysisContext context)
    {
        var schemas = new Schemas();
        context.RegisterOperationAction(operation => Analyze(operation, schemas), OperationKind.SimpleAssignment);
        context.RegisterOperationAction(operation => AnalyzeRecord(operation, schemas), OperationKind.ObjectCreation, OperationKind.With);
    }

    private static void Analyze(OperationAnalysisContext context, Schemas schemas)
    {
        var assignment = (ISimpleAssignmentOperation)context.Operation;
        if (assignment.Target is not IPropertyReferenceOperation { Property: var property }
            || property.Constraints() is not { } constraints)
        {
            return;
        }

        List<(IOperation Place, string Problem, bool IsConstant)> faults = [];
        foreach (ConstantJson json in ConstantJson.Variants(property, assignment.Value))
        {
            faults.AddRange(json.Unwritable.Select(fault => (fault.Place, fault.Problem, false)));
            foreach (ValidationError error in json.IsUnknown ? [] : schemas.Validate(constraints, json.Text))
            {
                faults.AddRange(json.Blame(error) is { } place ? [(place, error.Message, error is { Keyword: "const", Pointer: "" })] : []);
            }
        }

        if (faults.Count == 0 || (assignment.Parent?.Parent is { } record && Templates.IsCompleted(record, property)))
        {
            return;
        }

        foreach ((IOperation place, string problem, bool isConstant) in faults.GroupBy(
            fault => (fault.Place.Syntax, fault.Problem), (_, same) => same.First()))
        {
            var hints = FixHints.Replace(isConstant ? OnlyValue(schemas.Compile(constraints)) : []);
            context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidConstant, place.Syntax.GetLocation(), hints, property.Name, problem));
        }
    }

    /// <summary>Checks such rules as <c>if</c> and <c>dependencies</c>.</summary>
    private static void AnalyzeRecord(OperationAnalysisContext context, Schemas schemas)
    {
        IOperation record = context.Operation;
        foreach (SchemaNode rule in schemas.Compile(record.Type?.Constraints())?.Composition?.AllOf ?? [])
        {
            if (new RecordFacts(record).Judge(rule) is { Holds: false, Place: { } place } fault
                && !Templates.IsCompleted(record, property: null))
            {
                // A fault of the whole record, or in a value that it took over, is shown at its keyword.
                Location location = place != record && record.Syntax.Contains(place.Syntax) ? place.Syntax.GetLocation()
                    : ((record.Syntax as WithExpressionSyntax)?.WithKeyword ?? record.Syntax.GetFirstToken()).GetLocation();
                context.ReportDiagnostic(Diagnostic.Create(Rules.InvalidConstant, location, record.Type!.Name, fault.Problem));
            }
        }
    }

    private static string[] OnlyValue(SchemaNode? schema) => schema?.Const?.Source switch
    {
        { Kind: JsonKinds.String } text => [SymbolDisplay.FormatLiteral(text.GetString(), quote: true)],
        { Kind: JsonKinds.Integer or JsonKinds.Fraction or JsonKinds.Boolean } scalar => [scalar.GetString()],
        _ => [],
    };
}
