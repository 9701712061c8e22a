using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace JsonEngine.Generators.Tests;

public sealed class IncrementalityTests
{
    private static readonly SchemaItem First = new("/first.json", """{"properties": {"a": {"type": "string"}}}""");
    private static readonly SchemaItem Second = new("/second.json", """{"properties": {"b": {"enum": ["x", "y"]}}}""");

    private readonly GeneratorDriver _driver = GeneratorHost.Driver(First, Second).RunGenerators(GeneratorHost.EmptyProject);

    [Fact]
    public void Editing_C_sharp_reruns_no_step()
    {
        var edited =
            GeneratorHost.EmptyProject.AddSyntaxTrees(CSharpSyntaxTree.ParseText("namespace My_App; public partial record First;"));

        var result = _driver.RunGenerators(edited).GetRunResult().Results[0];

        Assert.All(
            ["Read", "Parse", "Model", "Files", "Catalog", "SourceOutput"],
            step => Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result, step).Distinct()));
    }

    [Fact]
    public void Editing_one_schema_parses_and_emits_only_that_one()
    {
        var result = Replace(Second, """{"properties": {"b": {"enum": ["x", "y", "z"]}}}""");

        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified], Reasons(result, "Parse"));
        Assert.Single(Reasons(result, "SourceOutput"), reason => reason != IncrementalStepRunReason.Cached);
    }

    [Fact]
    public void Reformatting_a_schema_emits_nothing()
    {
        var result = Replace(Second, """{ "properties": { "b": { "enum": [ "x", "y" ] } } }""");

        Assert.Equal([IncrementalStepRunReason.Unchanged], Reasons(result, "Model"));
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(result, "SourceOutput").Distinct());
    }

    private static IEnumerable<IncrementalStepRunReason> Reasons(GeneratorRunResult result, string step) =>
        result.TrackedSteps[step].SelectMany(run => run.Outputs, (_, output) => output.Reason);

    private GeneratorRunResult Replace(SchemaItem item, string text) =>
        _driver.ReplaceAdditionalText(item, new SchemaItem(item.Path, text)).RunGenerators(GeneratorHost.EmptyProject)
            .GetRunResult().Results[0];
}
