using System.Globalization;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;

namespace JsonEngine.Generators.Tests;

/// <summary>What the generator does with more than a project's own schemas: its references, and its baseline.</summary>
public sealed class ProjectTests
{
    private const string Common = """
        {"$defs": {
          "money": {"type": "object", "required": ["amount"],
            "properties": {"amount": {"type": "number", "minimum": 0}, "in": {"enum": ["EUR", "USD"]}}},
          "card": {"type": "object", "required": ["by"], "properties": {"by": {"const": "card"}}},
          "payment": {"oneOf": [{"$ref": "#/$defs/card"},
            {"type": "object", "required": ["by"], "properties": {"by": {"const": "cash"}}}]}}}
        """;

    [Fact]
    public void A_definition_that_a_referenced_project_has_generated_is_not_generated_again()
    {
        const string Line = """{"total":{"amount":2,"in":"EUR"},"paid":{"by":"card"}}""";
        byte[] library = GeneratorHost.Compile(new(Mapping: 2) { Name = "Library" }, new SchemaItem("/library/common.json", Common));
        byte[] app = GeneratorHost.Compile(
            new(Mapping: 2) { References = [MetadataReference.CreateFromImage(library)] },
            new("/app/common.json", Common.Replace("\n", "\r\n")),
            new("/app/sale.json",
                """{"properties": {"total": {"$ref": "common.json#/$defs/money"}, "paid": {"$ref": "common.json#/$defs/payment"}}}"""));

        var context = new AssemblyLoadContext("projects");
        context.LoadFromStream(new MemoryStream(library));
        var sale = EventType.AllIn(context.LoadFromStream(new MemoryStream(app)))["sale"];

        Assert.Equal(["My_Library.Money", "My_Library.Payment"], [sale.TypeOf("Total").FullName!, sale.TypeOf("Paid").FullName!]);
        Assert.DoesNotContain(sale.Record.Assembly.GetTypes(), type => type.Name is "Money" or "Card");
        sale.AssertRoundTrips(Line);
        Assert.Equal([Line], sale.Load([Line]).Rows);
        Assert.Equal("minimum", Assert.Single(sale.Read(Line.Replace("2", "-2")).Errors).Keyword);
    }

    [Fact]
    public void A_change_that_breaks_the_baseline_is_reported_at_its_line()
    {
        var diagnostics = GeneratorHost.Run(
            new Project(),
            new("/baseline/call.json",
                """{"properties": {"ms": {"type": "number"}, "tool": {"enum": ["a", "b"]}}}""")
            { IsBaseline = true },
            new("/baseline/gone.json", """{"type": "object"}""") { IsBaseline = true },
            new("/schemas/call.json", """
                {"properties": {
                  "ms": {"type": "integer"},
                  "tool": {"enum": ["a", "b", "c"]},
                  "user": {"type": "string"}}}
                """)).Diagnostics;

        Assert.Equal(
            ["/schemas/call.json(2,18): error JE0009", "/schemas/call.json(4,11): warning JE0011",
                "/baseline/gone.json(1,1): error JE0009"],
            diagnostics.Select(diagnostic => string.Join(':', diagnostic.ToString().Split(':')[..2])));
        Assert.StartsWith("/ms: It may be a fraction", diagnostics[0].GetMessage(CultureInfo.InvariantCulture));
    }
}
