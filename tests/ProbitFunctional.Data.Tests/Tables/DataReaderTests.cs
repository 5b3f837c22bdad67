using System.Data;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Tables;

public class DataReaderTests
{
    private const string Whole = "dose=0.5,NA; ill='TRUE','FALSE'; ward='A',NA; visits=3,4";

    [Theory]
    [InlineData("")]
    [InlineData("GetSchemaTable GetFieldType GetDataTypeName GetOrdinal IsDBNull GetValues get_Item get_Depth get_IsClosed get_RecordsAffected")]
    [InlineData("GetName")]
    [InlineData("GetValue")]
    [InlineData("GetValue get_Item")]
    public void A_reader_is_read_by_the_members_that_it_has(string lacking) => Assert.Equal(Whole, Table.FromReader(Partial.Of(lacking)).Show());

    [Fact]
    public void A_reader_without_names_has_numbered_columns() =>
        Assert.Equal<string>(["V1", "V2", "V3", "V4"], Table.FromReader(Partial.Of("GetName GetSchemaTable")).ColumnNames);

    [Fact]
    public void A_reader_without_values_is_refused() => Assert.Contains(
        "gives no value for its field 0", Refusal(() => Table.FromReader(Partial.Of("GetValue get_Item GetFieldType"))), StringComparison.Ordinal);

    /// <summary>A DataTable's reader that throws from some of its members.</summary>
    [SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
    private class Partial : DispatchProxy
    {
        private DataTableReader? whole;
        private string[] lacking = [];

        public static IDataReader Of(string lacking)
        {
            var table = new DataTable { Columns = { { "dose", typeof(float) }, { "ill", typeof(bool) }, { "ward", typeof(string) }, { "visits", typeof(long) } } };
            table.Rows.Add(0.5f, true, "A", 3L);
            table.Rows.Add(DBNull.Value, false, DBNull.Value, 4L);
            IDataReader reader = Create<IDataReader, Partial>();
            (((Partial)reader).whole, ((Partial)reader).lacking) = (table.CreateDataReader(), lacking.Split(' '));
            return lacking.Length == 0 ? table.CreateDataReader() : reader;
        }

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) =>
            lacking.Contains(targetMethod!.Name) ? throw new NotSupportedException() : targetMethod.Invoke(whole, args);
    }
}
