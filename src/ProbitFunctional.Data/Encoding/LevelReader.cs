using ProbitFunctional.Data;

namespace ProbitFunctional.Formulas;

/// <summary>Reads a column as a category.</summary>
internal abstract record LevelReader
{
    /// <summary>A chunk's level in each row: -1 where the cell is missing or matches no level.</summary>
    public abstract int[] Read(Table table, int chunk);
}

/// <summary>Reads the table whose levels were surveyed.</summary>
/// <param name="Levels">The column's levels.</param>
/// <param name="Renumbering">The number that each is to have; null for its own.</param>
internal sealed record SurveyedLevels(Levels Levels, int[]? Renumbering) : LevelReader
{
    public override int[] Read(Table table, int chunk)
    {
        var codes = new int[table.ChunkRows[chunk]];
        Levels.ReadCodes(table, chunk, codes);
        for (int row = 0; Renumbering is not null && row < codes.Length; row++)
        {
            codes[row] = codes[row] < 0 ? -1 : Renumbering[codes[row]];
        }

        return codes;
    }
}

/// <summary>Reads new rows by the levels of a fitted model.</summary>
internal sealed record FittedLevels(string Column, Category Category) : LevelReader
{
    public override int[] Read(Table table, int chunk)
    {
        Column column = table.Column(Column);
        return Array.ConvertAll(column.ReadText(chunk), cell => cell is null ? -1 : Category.Find(cell, column.Origin.DecimalMark));
    }
}
