using JsonEngine.Validation;
using Microsoft.CodeAnalysis.CSharp;

namespace JsonEngine.Analyzers;

/// <summary>Finds constants that break the schema of the generated property that they are assigned to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EventConstantAnalyzer() : JsonEngineAnalyzer(Rules.InvalidConstant)
{
    private protected override void Register(CompilationStartAnalysisContext context)
    {
        var schemas = new Schemas();
        context.RegisterOperationAction(operation => Analyze(operation, schemas), OperationKind.SimpleAssignment);
    }

    private static void Analyze(OperationAnalysisContext context, Schemas schemas)
    {
        var assignment = (ISimpleAssignmentOperation)context.Operation;
        if (assignment.Target is not IPropertyReferenceOperation { Property: var property }
            || property.Constraints() is not { } constraints)
        {
            return;
        }

        void Report(IOperation value, string problem, IEnumerable<string> replacements) => context.ReportDiagnostic(
            Diagnostic.Create(Rules.InvalidConstant, value.Syntax.GetLocation(), FixHints.Replace(replacements), property.Name, problem));

        var json = new ConstantJson(assignment.Value, timesAreUnix: constraints.Contains($"\"{StringFormat.UnixTime}\""));
        foreach (IOperation part in json.Parts)
        {
            // What a payload may hold is up to the user's serializer.
            if (property.OriginalDefinition.Type.TypeKind != TypeKind.TypeParameter && WhyUnwritable(part.Unwrap()) is { } problem)
            {
                Report(part, problem, []);
            }
        }

        foreach (ValidationError error in json.Parts.Any() ? schemas.Validate(constraints, json.Text) : [])
        {
            if (json.Blame(error) is { } value)
            {
                Report(value, error.Message, error is { Keyword: "const", Pointer: "" } ? OnlyValue(schemas.Compile(constraints)) : []);
            }
        }
    }

    private static string? WhyUnwritable(IOperation value)
    {
        if (value.AsNumber() is not { } number)
        {
            return null;
        }

        if (value.Type is { TypeKind: TypeKind.Enum } type)
        {
            bool isMember = type.GetMembers().OfType<IFieldSymbol>().Any(member => Equals(member.ConstantValue, value.ConstantValue.Value));
            return isMember ? null : $"{OperationShapes.Show(number)} is not a member of {type.Name}.";
        }

        return ConstantJson.IsFinite(number) ? null : $"{OperationShapes.Show(number)} is not a number that JSON can hold.";
    }

    private static string[] OnlyValue(SchemaNode? schema) => schema?.Const?.Source switch
    {
        { Kind: JsonKinds.String } text => [SymbolDisplay.FormatLiteral(text.GetString(), quote: true)],
        { Kind: JsonKinds.Integer or JsonKinds.Fraction or JsonKinds.Boolean } scalar => [scalar.GetString()],
        _ => [],
    };
}
