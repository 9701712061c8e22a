using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

/// <summary>Writes the C# files of one schema: its types, its serializer context, and its columns with its store.</summary>
internal static class FileEmitter
{
    public static void Emit(FileModel file, Action<string, string> addSource)
    {
        Add("", code =>
        {
            foreach (var type in file.Types)
            {
                EmitType(code, type, file.Event?.Type.Reference == type.Reference ? file.Event : null);
            }
        });

        if (file.HasContext)
        {
            Add("JsonContext", code => ContextEmitter.Emit(code, file));
        }

        if (file.Views.Count > 0)
        {
            Add("Store", code =>
            {
                if (file.Event is not null)
                {
                    StoreEmitter.Emit(code, file.Event);
                }

                foreach (var view in file.Views)
                {
                    ColumnsEmitter.Emit(code, view);
                    RowEmitter.Emit(code, view);
                }
            });
        }

        void Add(string suffix, Action<CodeWriter> emit)
        {
            var code = new CodeWriter();
            emit(code);
            addSource($"{file.Namespace}.{file.Name}{suffix}.g.cs".TrimStart('.'), code.ToFile(file.Namespace));
        }
    }

    private static void EmitType(CodeWriter code, TypeModel type, EventModel? @event)
    {
        switch (type)
        {
            case RecordModel record:
                RecordEmitter.Emit(code, record, @event);
                break;
            case UnionModel union:
                UnionEmitter.Emit(code, union, @event);
                break;
            case EnumModel @enum:
                EnumEmitter.Emit(code, @enum);
                break;
        }
    }
}
