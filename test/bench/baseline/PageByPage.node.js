/** The baseline for a look-up: reads one page of a list after another, until the number turns up. */
class PageByPage {
  description = {
    ...new (require('./OneByOne.node').OneByOne)().description,
    displayName: 'Page by Page',
    name: 'pageByPage',
    description: 'Reads one page at a time',
  };

  async execute() {
    const [url, to] = ['url', 'to'].map((name) => this.getNodeParameter(name, 0));
    for (let skip = 0; ;) {
      const { responseData: rows } = await this.helpers.httpRequestWithAuthentication.call(
        this,
        'sentlyPlusApi',
        { url: `${url}?take=1000&skip=${skip}`, json: true },
      );
      const found = rows.some(({ rowData }) => Object.values(rowData).includes(to));
      if (found || rows.length === 0) return [[{ json: { found } }]];
      skip += rows.length;
    }
  }
}

module.exports = { PageByPage };
