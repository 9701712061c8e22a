extern alias generator;

using System.Text;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;
using Generator = generator::JsonEngine.Generators.SchemaGenerator;

namespace JsonEngine.Generators.Tests;

/// <summary>The emitted files, to the letter. After a deliberate change, run with UPDATE_SNAPSHOTS=1 and read the diff.</summary>
public sealed class SnapshotTests
{
    private const string Config = """
        is_global = true
        build_property.RootNamespace = My_App

        [/tool_call.json]
        build_metadata.AdditionalFiles.IsJsonEngineSchema = true
        """;

    private static readonly string Folder = Repository.PathOf("tests/JsonEngine.Generators.Tests/Snapshots");

    [Fact]
    public async Task A_schema_gives_the_recorded_files_and_they_serve_a_partial_declaration()
    {
        string schema = File.ReadAllText(Path.Combine(Folder, "tool_call.json"));
        var sources = GeneratorHost.Run(new SchemaItem("/tool_call.json", schema)).GeneratedSources;
        var test =
            Test(schema, "namespace My_App; public partial record ToolCall { public bool Failed => Outcome != ToolCallOutcome.Ok; }");
        foreach (var source in sources)
        {
            string snapshot = Path.Combine(Folder, $"{source.HintName}.txt");
            if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
            {
                File.WriteAllText(snapshot, source.SourceText.ToString());
            }

            test.TestState.GeneratedSources.Add(
                (typeof(Generator), source.HintName, SourceText.From(File.ReadAllText(snapshot), Encoding.UTF8)));
        }

        Assert.Equal(Directory.GetFiles(Folder, "*.txt").Length, sources.Length);
        await test.RunAsync();
    }

    [Fact]
    public async Task A_broken_schema_gives_a_diagnostic_and_no_file()
    {
        var test = Test("{\n  \"type\": \"record\"\n}", "");
        test.ExpectedDiagnostics.Add(DiagnosticResult.CompilerError("JE0002").WithSpan("/tool_call.json", 2, 11, 2, 19));

        await test.RunAsync();
    }

    private static CSharpSourceGeneratorTest<Generator, DefaultVerifier> Test(string schema, string code)
    {
        // With no package named, nothing is downloaded: the references are those of the running framework.
        var test = new CSharpSourceGeneratorTest<Generator, DefaultVerifier>
        {
            ReferenceAssemblies = new("net10.0"),
            TestCode = code,
        };
        test.TestState.AdditionalReferences.AddRange(GeneratorHost.References);
        test.TestState.AdditionalFiles.Add(("/tool_call.json", schema));
        test.TestState.AdditionalFiles.Add(("/not_a_schema.json", "["));
        test.TestState.AnalyzerConfigFiles.Add(("/.globalconfig", Config));
        return test;
    }
}
