using static JsonEngine.Analyzers.OperationShapes;

namespace JsonEngine.Analyzers;

/// <summary>Finds constant tier thresholds that are out of range or out of order.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ThresholdAnalyzer() : JsonEngineAnalyzer(Rules.TierThresholds)
{
    // From the highest to the lowest.
    private static readonly (string Name, double Default)[] Tiers =
        [("GoldThreshold", 0.9), ("SilverThreshold", 0.75), ("BronzeThreshold", 0.6)];

    private protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Analyze, OperationKind.SimpleAssignment);

    private static void Analyze(OperationAnalysisContext context)
    {
        var assignment = (ISimpleAssignmentOperation)context.Operation;
        int tier = TierOf(assignment);
        if (tier >= 0 && assignment.Value.AsNumber() is { } value && FindProblem(assignment, tier, value) is { } problem)
        {
            // 90 for 0.9 is a percentage.
            var hints = FixHints.Replace(value is >= 10 and <= 100 ? [Show((double)((decimal)value / 100))] : []);
            context.ReportDiagnostic(Diagnostic.Create(Rules.TierThresholds, assignment.Value.Syntax.GetLocation(), hints, problem));
        }
    }

    private static int TierOf(ISimpleAssignmentOperation assignment) =>
        assignment.Target is IPropertyReferenceOperation { Property: var property } && property.ContainingType.IsCore("TrainingOptions")
            ? Array.FindIndex(Tiers, tier => tier.Name == property.Name)
            : -1;

    private static string? FindProblem(ISimpleAssignmentOperation assignment, int tier, double value)
    {
        string subject = $"{Tiers[tier].Name} is {Show(value)}";
        if (value is not (>= 0 and <= 1))
        {
            return subject;
        }

        List<ISimpleAssignmentOperation> neighbours = [.. Neighbours(assignment)];
        ISimpleAssignmentOperation? LastOf(int wanted) => neighbours.FindLast(neighbour => TierOf(neighbour) == wanted);
        if (LastOf(tier) != assignment)
        {
            return null;
        }

        for (int other = Tiers.Length - 1; other >= 0; other--)
        {
            // Of two that are both set, the lower tier is the one reported.
            if (LastOf(other) is { } set)
            {
                if (other < tier && set.Value.AsNumber() is >= 0 and double higher && higher < value)
                {
                    return $"{subject} but {Tiers[other].Name} is {Show(higher)}";
                }
            }
            else if ((other < tier ? Tiers[other].Default < value : Tiers[other].Default > value) && KeepsDefaults(assignment))
            {
                return $"{subject} but {Tiers[other].Name} is {Show(Tiers[other].Default)} by default";
            }
        }

        return null;
    }

    /// <summary>The assignments to the same options in one initializer, or in one unbroken run of statements.</summary>
    private static IEnumerable<ISimpleAssignmentOperation> Neighbours(ISimpleAssignmentOperation assignment)
    {
        static string? OwnerOf(ISimpleAssignmentOperation other) =>
            (other.Target as IPropertyReferenceOperation)?.Instance?.Syntax.ToString();

        if (assignment.Parent is not IExpressionStatementOperation { Parent: IBlockOperation block } statement)
        {
            return assignment.Parent is IObjectOrCollectionInitializerOperation initializer
                ? initializer.Initializers.OfType<ISimpleAssignmentOperation>()
                : [assignment];
        }

        List<ISimpleAssignmentOperation?> statements =
            [.. block.Operations.Select(other => (other as IExpressionStatementOperation)?.Operation as ISimpleAssignmentOperation)];
        int position = block.Operations.IndexOf(statement);
        return statements
            .Skip(statements.FindLastIndex(position, other => other is null) + 1)
            .TakeWhile(other => other is not null)
            .OfType<ISimpleAssignmentOperation>()
            .Where(other => OwnerOf(other) == OwnerOf(assignment));
    }

    /// <summary>Whether newly created options go straight to the library, so that nothing else can set the other thresholds.</summary>
    private static bool KeepsDefaults(IOperation operation)
    {
        static bool GoesToLibrary(IOperation use) => use.Consumer() is IArgumentOperation argument && argument.Parameter.IsInCore();

        return operation.Parent switch
        {
            IObjectOrCollectionInitializerOperation or IMemberInitializerOperation => KeepsDefaults(operation.Parent),
            IObjectCreationOperation options when options.InitializedLocal() is { } local =>
                options.UsesOf(local).Any() && options.UsesOf(local).All(GoesToLibrary),
            IObjectCreationOperation options => GoesToLibrary(options),
            _ => false,
        };
    }
}
