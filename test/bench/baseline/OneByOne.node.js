/** The baseline: one request for each row, in turn, which is how n8n's built-in SMS nodes work. */
class OneByOne {
  description = {
    displayName: 'One by One',
    name: 'oneByOne',
    group: ['output'],
    version: 1,
    description: 'Sends one request for each row',
    defaults: { name: 'One by One' },
    inputs: ['main'],
    outputs: ['main'],
    credentials: [{ name: 'sentlyPlusApi', required: true }],
    properties: ['url', 'senderId', 'to', 'message'].map((name) => ({
      displayName: name,
      name,
      type: 'string',
      default: '',
    })),
  };

  async execute() {
    const output = [];
    for (let item = 0; item < this.getInputData().length; item++) {
      const read = (name) => this.getNodeParameter(name, item);
      const json = await this.helpers.httpRequestWithAuthentication.call(this, 'sentlyPlusApi', {
        method: 'POST',
        url: read('url'),
        body: { phoneNumbers: [read('to')], message: read('message'), senderId: read('senderId') },
      });
      output.push({ json, pairedItem: { item } });
    }
    return [output];
  }
}

module.exports = { OneByOne };
